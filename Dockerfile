FROM python:3.11-slim-bookworm

# Debian keeps only the latest build of a package, so a pinned version would soon be gone.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libharfbuzz-subset0 libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 1000 --create-home labcal \
    && install --directory --owner=labcal --group=labcal --mode=0700 /data /secrets

# A lab's own mirror of Python packages, if it has one.
ARG PIP_INDEX_URL
COPY requirements/run.txt /source/requirements/run.txt
RUN pip install --no-cache-dir --require-hashes --requirement /source/requirements/run.txt
COPY . /source
RUN pip install --no-cache-dir --no-deps /source

USER 1000:1000
WORKDIR /home/labcal
ENV LABCAL_DATA_DIR=/data
EXPOSE 8000
CMD ["gunicorn", "labcal.wsgi", "--bind=0.0.0.0:8000", "--workers=2", "--threads=8", "--preload", "--timeout=120", "--no-control-socket"]
