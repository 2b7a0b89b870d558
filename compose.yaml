# Set the four required variables in a .env file beside this one. docs/operators/deployment.md explains them.
x-app: &app
  build: .
  restart: unless-stopped
  depends_on:
    database:
      condition: service_healthy

x-environment: &environment
  SHOPIFY_API_KEY: ${SHOPIFY_API_KEY:?}
  SHOPIFY_API_SECRET: ${SHOPIFY_API_SECRET:?}
  SHOPIFY_APP_URL: ${SHOPIFY_APP_URL:?}
  TOKEN_ENCRYPTION_KEY: ${TOKEN_ENCRYPTION_KEY:-}
  DATABASE_URL: postgresql://global_fields@database/global_fields
  PGPASSWORD: ${POSTGRES_PASSWORD:?}
  # Reachable within the compose network only, since the port isn't published.
  METRICS_PORT: 9464
  METRICS_ADDRESS: 0.0.0.0

services:
  web:
    <<: *app
    environment:
      <<: *environment
      ROLE: web
    ports:
      - 127.0.0.1:3000:3000

  worker:
    <<: *app
    environment:
      <<: *environment
      ROLE: worker

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: global_fields
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username global_fields
      interval: 5s

volumes:
  database:
