# Put POSTGRES_PASSWORD, and any other settings of docs/operations.md, in a file .env beside this one.
name: navsite

x-navsite: &navsite
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgres://navsite@postgres/navsite
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://redis/0
  volumes:
    - home:/var/lib/navsite
    - backups:/backups
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}
  healthcheck:
    test: [CMD, navsite, health]
    interval: 60s
    timeout: 30s
    start_period: 60s

services:
  migrate:
    <<: *navsite
    command: [migrate, --noinput]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck: {disable: true}

  web:
    <<: *navsite
    command: [serve, --host, 0.0.0.0, --processes, "3"]
    ports:
      - 127.0.0.1:${NAVSITE_PORT:-8000}:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/ready/')"]
      interval: 15s
      timeout: 15s
      start_period: 60s

  worker:
    <<: *navsite
    command: [worker]
    stop_grace_period: 2m
    deploy:
      replicas: 2

  beat:
    <<: *navsite
    command: [beat]

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    shm_size: 256mb
    command: [postgres, -c, shared_buffers=512MB, -c, work_mem=32MB, -c, max_wal_size=2GB, -c, jit=off]
    environment:
      POSTGRES_USER: navsite
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=navsite]
      interval: 5s
      retries: 20

  # It carries only the ids of jobs, which are rows in PostgreSQL, so it keeps nothing on disk.
  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  backups:
  home:
  postgres:
