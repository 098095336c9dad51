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

# A service joins its sidecar's network, so one without published ports listens on loopback alone. The other way round,
# a service that restarts would leave its sidecar without a network, and the sidecar would stop before the drain.
x-sidecar: &sidecar
  image: daprio/daprd:1.16.19
  entrypoint:
    - /daprd
    - --app-protocol=grpc
    - --app-port=5081
    - --dapr-grpc-port=50001
    - --max-body-size=64Mi
    - --enable-app-health-check
    - --app-health-probe-timeout=4000
    - --resources-path=/resources
  restart: unless-stopped
  volumes: ["./dapr/compose:/resources:ro"]
  depends_on:
    redis: { condition: service_healthy }
  environment:
    <<: *settings
    REDIS_PASSWORD: ${REDIS_PASSWORD:?set it in deploy/.env}

services:
  probability:
    <<: *service
    image: energymesh/probability
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Probability/Service } }
    network_mode: service:probability-dapr
  probability-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-probability]

  forecasting:
    <<: *service
    image: energymesh/forecasting
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Forecasting/Service } }
    environment: { <<: [*settings, *stored] }
    network_mode: service:forecasting-dapr
  forecasting-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-forecasting]

  planning:
    <<: *service
    image: energymesh/planning
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Planning/Service } }
    network_mode: service:planning-dapr
  planning-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-planning]

  trees:
    <<: *service
    image: energymesh/trees
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Trees/Service } }
    network_mode: service:trees-dapr
  trees-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-trees]

  control:
    <<: *service
    image: energymesh/control
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Control/Service } }
    environment: { <<: [*settings, *stored, *open] }
    network_mode: service:control-dapr
  control-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-control]
    ports: ["127.0.0.1:5084:5080", "127.0.0.1:5085:5081"]

  runs:
    <<: *service
    image: energymesh/runs
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: services/Runs } }
    environment: { <<: [*settings, *stored, *open] }
    network_mode: service:runs-dapr
  runs-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-runs]
    ports: ["127.0.0.1:5082:5080", "127.0.0.1:5081:5081"]

  dashboard:
    <<: *service
    image: energymesh/dashboard
    build: { context: .., dockerfile: deploy/Dockerfile, args: { PROJECT: frontend/DashboardHost } }
    environment: { <<: [*settings, *open] }
    network_mode: service:dashboard-dapr
  dashboard-dapr:
    <<: *sidecar
    command: [--app-id=energymesh-dashboard]
    ports: ["127.0.0.1:5080:5080"]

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
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 2s
      retries: 30

volumes:
  postgres:
  redis:
