# Temporal, its UI, PostgreSQL and workers on one host. See docs/deploy.md.

x-confined: &confined
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

x-ccforge: &ccforge
  <<: *confined
  image: ccforge:0.1.0
  environment:
    TEMPORAL_ADDRESS: temporal:7233
    CCFORGE_STORE: postgres://ccforge@postgres/ccforge
    PGPASSWORD: &store-password ${CCFORGE_DB_PASSWORD:?Set it in .env}
  depends_on:
    namespace: { condition: service_completed_successfully }

x-worker: &worker
  <<: *ccforge
  restart: unless-stopped
  stop_grace_period: 15m

x-temporal-tools: &temporal-tools
  <<: *confined
  image: temporalio/admin-tools:1.31.0
  user: '1000:1000'
  restart: on-failure
  entrypoint: [/bin/sh]

services:
  postgres:
    <<: *confined
    image: postgres:16
    user: postgres
    restart: unless-stopped
    command: [postgres, -c, max_connections=400]
    shm_size: 256m
    environment:
      POSTGRES_USER: temporal
      POSTGRES_PASSWORD: &temporal-password ${TEMPORAL_DB_PASSWORD:?Set it in .env}
      CCFORGE_DB_PASSWORD: *store-password
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./databases.sql:/docker-entrypoint-initdb.d/databases.sql:ro
    ports: ['127.0.0.1:5432:5432']
    healthcheck:
      # Over TCP, which opens only after databases.sql has run.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, temporal]
      interval: 5s
      retries: 30

  schema:
    <<: *temporal-tools
    command: [/schema.sh]
    environment:
      SQL_PASSWORD: *temporal-password
    volumes: ['./schema.sh:/schema.sh:ro']
    depends_on:
      postgres: { condition: service_healthy }

  temporal:
    <<: *confined
    image: temporalio/server:1.31.0
    user: '1000:1000'
    restart: unless-stopped
    environment:
      DB: postgres12
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: *temporal-password
      # Every address of the container. The host publishes the port on loopback only.
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /dynamic-config.yaml
    volumes: ['./dynamic-config.yaml:/dynamic-config.yaml:ro']
    ports: ['127.0.0.1:7233:7233']
    depends_on:
      schema: { condition: service_completed_successfully }

  namespace:
    <<: *temporal-tools
    command: [/namespace.sh]
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    volumes: ['./namespace.sh:/namespace.sh:ro']
    depends_on:
      temporal: { condition: service_started }

  ui:
    <<: *confined
    image: temporalio/ui:2.49.1
    user: '5000:5000'
    restart: unless-stopped
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_NOTIFY_ON_NEW_VERSION: 'false'
    ports: ['127.0.0.1:8233:8080']
    depends_on:
      namespace: { condition: service_completed_successfully }

  # The only service with the models' keys. It runs no model-written code.
  control:
    <<: *worker
    command: [worker, --stages, 'workflows,generate,select', --metrics, '0.0.0.0:9464']
    env_file: [keys.env]

  worker:
    <<: *worker
    command: [worker, --stages, 'build,emulate', --jobs, '${CCFORGE_JOBS:-2}', --metrics, '0.0.0.0:9464']

  verify:
    <<: *worker
    command: [worker, --stages, verify, --metrics, '0.0.0.0:9464']

  # For `docker compose run --rm cli ...`.
  cli:
    <<: *ccforge
    profiles: [cli]
    working_dir: /campaigns
    volumes:
      - ${CCFORGE_CAMPAIGNS:-./campaigns}:/campaigns:ro
      - home:/var/lib/ccforge

volumes:
  home:
  postgres:
