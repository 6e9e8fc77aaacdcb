# Three nodes and their database on one machine:
#   ./make-secrets secrets && docker compose up --build
name: anomaly

x-node: &node
  build: ..
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  stop_grace_period: 70s
  depends_on:
    anomaly-postgres:
      condition: service_healthy
  env_file: secrets/store.env
  environment:
    ANOMALY_CONFIG: /run/config/anomaly.yaml
    ANOMALY_SEED: node1:4053,node2:4053,node3:4053
    ANOMALY_TOKEN_FILE: /run/secrets/token
    ANOMALY_CLUSTER_CERTIFICATE: /run/secrets/tls.crt
    ANOMALY_CLUSTER_KEY: /run/secrets/tls.key
    ANOMALY_CLUSTER_CA: /run/secrets/ca.crt
    DOTNET_EnableDiagnostics: "0"
  volumes:
    - ./anomaly.yaml:/run/config/anomaly.yaml:ro
  secrets: [token, tls.crt, tls.key, ca.crt]

services:
  node1:
    <<: *node
    command: [serve, "--http=0.0.0.0:8080", "--cluster=node1:4053"]
    ports: ["127.0.0.1:8081:8080", "2055:2055/udp"]
  node2:
    <<: *node
    command: [serve, "--http=0.0.0.0:8080", "--cluster=node2:4053"]
    ports: ["127.0.0.1:8082:8080", "2056:2055/udp"]
  node3:
    <<: *node
    command: [serve, "--http=0.0.0.0:8080", "--cluster=node3:4053"]
    ports: ["127.0.0.1:8083:8080", "2057:2055/udp"]

  anomaly-postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: anomaly
      POSTGRES_PASSWORD_FILE: /run/secrets/postgres-password
    secrets: [postgres-password]
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=anomaly]
      interval: 2s
      retries: 30

volumes:
  database:

secrets:
  token: {file: secrets/token}
  tls.crt: {file: secrets/tls.crt}
  tls.key: {file: secrets/tls.key}
  ca.crt: {file: secrets/ca.crt}
  postgres-password: {file: secrets/postgres-password}
