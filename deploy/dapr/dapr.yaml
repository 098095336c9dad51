# Every service with its sidecar, from a checkout. See docs/deployment.md.
version: 1
common:
  resourcesPath: ./resources
apps:
  - appID: energymesh-probability
    appDirPath: ../../services/Probability/Service
    appProtocol: grpc
    appPort: 5091
    maxBodySize: 64Mi
    command: [dotnet, run, --no-build, --, --GrpcPort=5091]
  - appID: energymesh-forecasting
    appDirPath: ../../services/Forecasting/Service
    appProtocol: grpc
    appPort: 5092
    maxBodySize: 64Mi
    command: [dotnet, run, --no-build, --, --GrpcPort=5092]
  - appID: energymesh-planning
    appDirPath: ../../services/Planning/Service
    appProtocol: grpc
    appPort: 5093
    maxBodySize: 64Mi
    command: [dotnet, run, --no-build, --, --GrpcPort=5093]
  - appID: energymesh-trees
    appDirPath: ../../services/Trees/Service
    appProtocol: grpc
    appPort: 5094
    maxBodySize: 64Mi
    command: [dotnet, run, --no-build, --, --GrpcPort=5094]
  - appID: energymesh-control
    appDirPath: ../../services/Control/Service
    appProtocol: grpc
    appPort: 5095
    maxBodySize: 64Mi
    command: [dotnet, run, --no-build, --, --GrpcPort=5095]
  - appID: energymesh-runs
    appDirPath: ../../services/Runs
    appProtocol: grpc
    appPort: 5081
    maxBodySize: 64Mi
    command: [dotnet, run, --no-build, --, --GrpcPort=5081, --HttpPort=5082]
  - appID: energymesh-dashboard
    appDirPath: ../../frontend/DashboardHost
    appProtocol: grpc
    appPort: 5097
    maxBodySize: 64Mi
    command: [dotnet, run, --no-build, --, --GrpcPort=5097, --HttpPort=5080]
