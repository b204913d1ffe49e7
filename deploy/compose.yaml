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
    volumes:
      - data:/data
      - ../maps:/maps:ro
    init: true
    restart: unless-stopped
    stop_grace_period: 30s

volumes:
  data:
