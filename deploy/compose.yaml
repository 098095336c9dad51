# Every service with its sidecar, on one machine. See docs/deployment.md for the four secrets.
x-settings: &settings
  DAPR_GRPC_PORT: "50001"
  DAPR_API_TOKEN: ${DAPR_TOKEN:?set it in deploy/.env}
  APP_API_TOKEN: ${DAPR_TOKEN:?set it in deploy/.env}

x-open: &open
  ENERGYMESH_Address: 0.0.0.0
  ENERGYMESH_Access__ApiKeys: ${API_KEY:?set it in deploy/.env}
  ENERGYMESH_Access__AllowedHosts: localhost

x-stored: &stored
  ENERGYMESH_Database__ConnectionString: Host=postgres;Username=energymesh;Password=${POSTGRES_PASSWORD}

x-service: &service
  read_only: true
  tmpfs: [/tmp]
  restart: unless-stopped
  stop_grace_period: 15s
  environment: *settings
  depends_on:
    postgres: { condition: service_healthy }

# A sidecar shares its service's network, so a service without published ports listens on loopback alone.
x-sidecar: &sidecar
  image: daprio/daprd:1.16.0
  entrypoint:
    - /daprd
    - --app-protocol=grpc
    - --app-port=5081
    - --dapr-grpc-port=50001
    - --max-body-size=64Mi
    - --enable-app-health-check
    - --resources-path=/resources
  restart: unless-stopped
  volumes: ["./dapr/resources:/resources:ro"]
  depends_on: [redis]
  environment:
    <<: *settings
    REDIS_HOST: redis:6379
    REDIS_PASSWORD: ${REDIS_PASSWORD:?set it in deploy/.env}

services:
  probability:
    <<: *service
    image: energymesh/probability
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Probability/Service } }
  probability-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-probability]
    network_mode: service:probability

  forecasting:
    <<: *service
    image: energymesh/forecasting
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Forecasting/Service } }
    environment: { <<: [*settings, *stored] }
  forecasting-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-forecasting]
    network_mode: service:forecasting

  planning:
    <<: *service
    image: energymesh/planning
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Planning/Service } }
  planning-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-planning]
    network_mode: service:planning

  trees:
    <<: *service
    image: energymesh/trees
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Trees/Service } }
  trees-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-trees]
    network_mode: service:trees

  control:
    <<: *service
    image: energymesh/control
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Control/Service } }
    environment: { <<: [*settings, *stored, *open] }
    ports: ["127.0.0.1:5084:5080", "127.0.0.1:5085:5081"]
  control-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-control]
    network_mode: service:control

  runs:
    <<: *service
    image: energymesh/runs
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Runs } }
    environment: { <<: [*settings, *stored, *open] }
    ports: ["127.0.0.1:5082:5080", "127.0.0.1:5081:5081"]
  runs-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-runs]
    network_mode: service:runs

  dashboard:
    <<: *service
    image: energymesh/dashboard
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: frontend/DashboardHost } }
    environment: { <<: [*settings, *open] }
    ports: ["127.0.0.1:5080:5080"]
  dashboard-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-dashboard]
    network_mode: service:dashboard

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: energymesh
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=energymesh]
      interval: 2s
      retries: 30

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD}"]
    volumes: ["redis:/data"]

volumes:
  postgres:
  redis:
