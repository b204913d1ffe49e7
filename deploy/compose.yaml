# From the repository's root, with your settings in .env and your extract in maps/:
#   docker compose -f deploy/compose.yaml up --detach --build
# In .env, write CARPOOL_MAP=/maps/town.osm.pbf.

name: carpool

services:
  bot:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    env_file: ../.env
    # For a webhook: only a reverse proxy on this machine can reach the port.
    environment:
      CARPOOL_WEBHOOK_HOST: 0.0.0.0
      CARPOOL_WEBHOOK_PORT: "8443"
    ports:
      - 127.0.0.1:8443:8443
    volumes:
      - data:/data
      - ../maps:/maps:ro
    init: true
    restart: unless-stopped
    stop_grace_period: 30s

volumes:
  data:
