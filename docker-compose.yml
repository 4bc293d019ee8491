# docker compose up --detach --build, then: docker compose logs prepare
# Settings go into a file named .env, beside this one. See docs/operations.md.
name: labcal

x-image: &image
  build:
    context: .
    args: [PIP_INDEX_URL]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: &logging
    driver: local # which rotates

x-labcal: &labcal
  <<: *image
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgresql://labcal@database:5432/labcal
    DATABASE_PASSWORD_FILE: /secrets/database
    REDIS_URL: redis://broker:6379/0
    LABCAL_LOG_LEVEL: ${LABCAL_LOG_LEVEL:-info}
    LABCAL_PUBLIC_URL: ${LABCAL_PUBLIC_URL:-}
    LABCAL_TLS_PROXY: ${LABCAL_TLS_PROXY:-}
    LABCAL_TIMESTAMP_URL: ${LABCAL_TIMESTAMP_URL:-}
    EMAIL_URL: ${EMAIL_URL:-}
    EMAIL_FROM: ${EMAIL_FROM:-}
  volumes: ["data:/data", "secrets:/secrets:ro"]
  depends_on:
    prepare: { condition: service_completed_successfully }
    broker: { condition: service_healthy }

x-worker: &worker
  <<: *labcal
  stop_grace_period: 1m
  healthcheck:
    test: find /data/workers -name "*@$$(uname -n).*" -mmin -1 | grep -q .
    start_period: 1m

services:
  secrets:
    <<: *image
    command:
      - python
      - -c
      - import pathlib, laboratory.storage.secrets as s; s.stored_secret(pathlib.Path("/secrets/database"))
    volumes: ["secrets:/secrets"]

  database:
    image: postgres:15
    restart: unless-stopped
    logging: *logging
    shm_size: 256m
    environment:
      POSTGRES_USER: labcal
      POSTGRES_DB: labcal
      POSTGRES_PASSWORD_FILE: /secrets/database
    volumes: ["database:/var/lib/postgresql/data", "secrets:/secrets:ro"]
    depends_on:
      secrets: { condition: service_completed_successfully }
    healthcheck:
      test: pg_isready --host=database --port=5432 --username=labcal
      interval: 5s
      start_period: 1m

  broker:
    image: redis:7
    restart: unless-stopped
    logging: *logging
    # It keeps nothing: the workers find in the database whatever is still owed.
    command: [redis-server, --port, "6379", --save, ""]
    healthcheck:
      test: redis-cli -h broker -p 6379 ping | grep -q PONG
      interval: 5s

  prepare:
    <<: *labcal
    restart: "no"
    command: labcal prepare
    depends_on:
      database: { condition: service_healthy }

  web:
    <<: *labcal
    ports: ["127.0.0.1:8000:8000"] # for the proxy that ends TLS, on the same machine
    healthcheck:
      test: python -c "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz')"
      start_period: 1m

  results:
    <<: *worker
    command: celery --app=labcal.celery --quiet --skip-checks worker --pool=solo --queues=results

  documents:
    <<: *worker
    command: celery --app=labcal.celery --quiet --skip-checks worker --pool=solo --queues=documents

  long:
    <<: *worker
    command: celery --app=labcal.celery --quiet --skip-checks worker --pool=solo --queues=long

  beat:
    <<: *labcal
    command: celery --app=labcal.celery --quiet --skip-checks beat

volumes:
  data:
  database:
  secrets:
