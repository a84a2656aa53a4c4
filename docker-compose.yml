# Exdate on one machine, for trying it out: one broker, no replication and no TLS.
#
#   EXDATE_TOKEN=$(openssl rand -hex 24) docker compose up --build --scale adjuster=2
#
# From the host, the console is at http://127.0.0.1:8080, and the log at
#   EXDATE_BROKERS=127.0.0.1:9092 EXDATE_REGISTRY=http://127.0.0.1:8081/apis/ccompat/v7
name: exdate

x-log: &log
  EXDATE_BROKERS: broker:19092
  EXDATE_REGISTRY: http://registry:8080/apis/ccompat/v7

x-environment: &environment
  <<: *log
  EXDATE_HOST: 0.0.0.0
  EXDATE_PORT: '8080'

x-service: &service
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 1m
  environment: *environment
  depends_on:
    setup: { condition: service_completed_successfully }
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 10s
    start_period: 1m

services:
  broker:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    ports: ['127.0.0.1:9092:9092']
    volumes: ['broker:/var/lib/kafka/data']
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://broker:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@broker:9093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: '1'
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, 'broker:19092']
      interval: 10s
      start_period: 1m

  registry:
    image: apicurio/apicurio-registry-mem:2.6.13.Final
    restart: unless-stopped
    ports: ['127.0.0.1:8081:8080']
    # A new volume takes the permissions of the folder that it covers, and anyone may write to this one.
    volumes: ['registry:/var/tmp']
    environment:
      # Records name their schema by its id, so the registry must last as long as the topics do.
      REGISTRY_DATASOURCE_URL: jdbc:h2:file:/var/tmp/registry;WRITE_DELAY=0

  setup:
    build: .
    command: [setup]
    restart: on-failure:5
    environment: *log
    depends_on:
      broker: { condition: service_healthy }
      registry: { condition: service_started }

  intake:
    <<: *service
    command: [run, intake]

  adjuster:
    <<: *service
    command: [run, adjuster]

  auditor:
    <<: *service
    command: [run, auditor]
    # Its marks, and its last report for the console. Several auditors share the partitions through it.
    volumes: ['console:/var/lib/exdate']

  console:
    <<: *service
    command: [run, console]
    ports: ['127.0.0.1:8080:8080']
    volumes: ['console:/var/lib/exdate']
    environment:
      <<: *environment
      EXDATE_TOKEN: ${EXDATE_TOKEN:?Set EXDATE_TOKEN to the secret that the console will ask for}

volumes:
  broker:
  registry:
  console:
