FROM python:3.11-slim-bookworm

ENV PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_NO_CACHE_DIR=1 PIP_ROOT_USER_ACTION=ignore \
    PYTHONUNBUFFERED=1 NAVSITE_HOME=/var/lib/navsite

WORKDIR /usr/src/navsite
COPY requirements.txt requirements-container.txt ./
RUN pip install --require-hashes --no-deps --requirement requirements.txt --requirement requirements-container.txt
COPY . .
RUN pip install --no-deps --no-build-isolation . \
    && useradd --uid 10001 --home-dir "$NAVSITE_HOME" navsite \
    && install --directory --owner=navsite --group=navsite --mode=700 "$NAVSITE_HOME" /backups

USER navsite
WORKDIR /var/lib/navsite
EXPOSE 8000
ENTRYPOINT ["navsite"]
CMD ["serve", "--host", "0.0.0.0"]
