# Neo4j and the API, reachable from this machine only. See docs/neo4j.md.
name: hideseek

services:
  neo4j:
    image: neo4j:5.26.29
    restart: unless-stopped
    stop_grace_period: 5m
    ports:
      - "127.0.0.1:7474:7474"
      - "127.0.0.1:7687:7687"
    volumes:
      - neo4j-data:/data
    # The image turns every NEO4J_ variable into a setting, and an unknown one stops the start.
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?put NEO4J_PASSWORD in .env, 8 characters or more and no slash}"
      NEO4J_server_default__advertised__address: "127.0.0.1"
      NEO4J_server_memory_heap_max__size: "${HIDESEEK_HEAP:-2g}"
      NEO4J_server_memory_pagecache_size: "${HIDESEEK_PAGE_CACHE:-1g}"
      # The rest repeats service/store/launcher/settings.py, which gives the reasons.
      NEO4J_server_https_enabled: "false"
      NEO4J_server_http__enabled__modules: "BROWSER"
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_server_bolt_telemetry_enabled: "false"
      NEO4J_dbms_security_allow__csv__import__from__file__urls: "false"
      NEO4J_db_relationship__grouping__threshold: "8"
      NEO4J_db_tx__log_preallocate: "false"
      NEO4J_db_tx__log_rotation_retention__policy: "keep_none"
      NEO4J_db_checkpoint_interval_time: "30s"
      NEO4J_browser_remote__content__hostname__whitelist: "localhost"
      NEO4J_dbms_security_http__static__content__security__policy__header: >-
        default-src 'self'; script-src 'self'; img-src 'self' data:;
        style-src 'self' 'unsafe-inline'; font-src 'self' data:; object-src 'none';
        base-uri 'none'; frame-ancestors 'none'; connect-src 'self' ws://127.0.0.1:7687
    healthcheck:
      # HTTP starts last, after recovery and Bolt. The image has wget and no curl.
      test: ["CMD", "wget", "--quiet", "--no-proxy", "-O", "/dev/null", "http://127.0.0.1:7474/browser/"]
      interval: 5s
      timeout: 5s
      retries: 5
      start_period: 10m

  api:
    build: .
    restart: unless-stopped
    init: true
    depends_on:
      neo4j:
        condition: service_healthy
    ports:
      - "127.0.0.1:8000:8000"
    # The Dockerfile holds this service's health check.
    environment:
      NEO4J_URI: "bolt://neo4j:7687"
      NEO4J_USERNAME: "neo4j"
      NEO4J_PASSWORD: "${NEO4J_PASSWORD}"
      NEO4J_DATABASE: "neo4j"
      HIDESEEK_BROWSER_URL: "http://127.0.0.1:7474/browser/"
      HIDESEEK_BROWSER_BOLT_URL: "bolt://127.0.0.1:7687"
      HIDESEEK_API_KEY: "${HIDESEEK_API_KEY:-}"
      HIDESEEK_MEMORY_BYTES: "${HIDESEEK_MEMORY_BYTES:-}"
      # The port is published on loopback only. Remove this waiver before publishing it wider.
      HIDESEEK_ALLOW_NO_KEY: "true"

volumes:
  neo4j-data:
