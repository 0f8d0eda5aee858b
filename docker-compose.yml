# POSTGRES_PASSWORD=… docker compose up --scale worker=4
name: highwater

x-highwater: &highwater
  build: { context: ., dockerfile: infra/Dockerfile }
  init: true
  environment:
    DATABASE_URL: postgres://highwater:${POSTGRES_PASSWORD:?choose a password of letters and digits}@postgres/highwater
    REDIS_URL: redis://redis

x-service: &service
  <<: *highwater
  restart: unless-stopped
  # Longer than HIGHWATER_DRAIN_SECONDS.
  stop_grace_period: 120s
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: highwater
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck: { test: [CMD, pg_isready, -h, 127.0.0.1, -U, highwater], interval: 2s, retries: 30 }

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    volumes: ['redis:/data']
    healthcheck: { test: [CMD, redis-cli, ping], interval: 2s, retries: 30 }

  migrate:
    <<: *highwater
    command: [migrate]
    depends_on:
      postgres: { condition: service_healthy }

  api:
    <<: *service
    command: [serve, --host, 0.0.0.0, --workers, '0']
    ports: ['127.0.0.1:3000:3000']

  worker:
    <<: *service
    command: [worker]

volumes:
  postgres:
  redis:
