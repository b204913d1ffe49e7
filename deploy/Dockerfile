# From the repository's root: docker build -f deploy/Dockerfile -t carpool .

FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/carpool && /opt/carpool/bin/pip install --no-cache-dir "/source[postgresql,metrics]"

FROM python:3.11-slim
# The osmium wheel links to the system expat, and the font puts Chinese street names on pictures.
RUN apt-get update && apt-get install -y --no-install-recommends libexpat1 fonts-wqy-microhei \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data --no-create-home carpool && install -d -o carpool -m 700 /data
COPY --from=build /opt/carpool /opt/carpool
ENV PATH=/opt/carpool/bin:$PATH \
    CARPOOL_CACHE_DIR=/data/cache/maps \
    NUMBA_CACHE_DIR=/data/cache/code
USER carpool
WORKDIR /data
VOLUME /data
# The first start imports the map and compiles the solver.
HEALTHCHECK --start-period=10m \
    CMD ["python", "-c", "from urllib.request import urlopen; urlopen('http://127.0.0.1:8321/health', timeout=5)"]
ENTRYPOINT ["carpool"]
CMD ["serve"]
