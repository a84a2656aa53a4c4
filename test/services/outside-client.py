"""A clearing system's view of Exdate. It shares no code with it: the schemas come from the registry."""

import json
import sys
from datetime import date
from decimal import Decimal

from confluent_kafka import Consumer, KafkaError, Producer, TopicPartition
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer, AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext

command, brokers, url, prefix = sys.argv[1:]
registry = SchemaRegistryClient({"url": url})
CUM_DAY = date(2022, 12, 5)
SERIES = {
    "venue": "euronext-paris",
    "contract": "TO1",
    "expiry": "2022-12",
    "put_call": "C",
    "strike": Decimal("59"),
    "lot_size": Decimal("100"),
}


def send(name, rows, codec="none", change=None):
    topic = f"{prefix}.in.{name}"
    schema = json.loads(registry.get_latest_version(f"{topic}-value").schema.schema_str)
    if change:
        schema["fields"] = change(schema["fields"])
    # Another version of the schema lives under this client's own subject.
    subject = f"{prefix}.client-{codec}-{name}"
    write = AvroSerializer(registry, json.dumps(schema), conf={"subject.name.strategy": lambda *_: subject})
    producer = Producer({"bootstrap.servers": brokers, "compression.type": codec, "linger.ms": 200})
    for row in rows:
        producer.produce(topic, write(row, SerializationContext(topic, MessageField.VALUE)))
    assert producer.flush(60) == 0


def positions(name, long, short):
    return [{"account": f"{name}-{n}", "long": long, "short": short, "as_of": CUM_DAY, **SERIES} for n in range(50)]


def write():
    notice = {
        "id": "N1",
        "venue": "euronext-paris",
        "issued": CUM_DAY,
        "effective": date(2022, 12, 6),
        "underlying": {"currency": "EUR"},
        "contracts": [{"code": "TO1", "type": "option"}],
        "action": {"kind": "special-dividend", "amount": Decimal("1.00")},
        "cumPrice": Decimal("58.76"),
    }
    send("corporate-actions", [notice])
    send("settlement-prices", [{"price": Decimal("2.50"), "date": CUM_DAY, **SERIES}])
    send("open-positions", positions("gzip", 10, 0), "gzip")
    send("open-positions", positions("snappy", 0, 10), "snappy")
    older = lambda fields: [field for field in fields if field["name"] not in ("sequence", "version")]
    send("open-positions", positions("lz4", 3, 0), "lz4", older)
    newer = lambda fields: [{"name": "desk", "type": "string", "default": "equities"}, *fields]
    send("open-positions", positions("zstd", 0, 3), "zstd", newer)

    producer = Producer({"bootstrap.servers": brokers})
    producer.produce(f"{prefix}.in.day-closes", '{"venue": "euronext-paris", "date": "2022-12-05"}')
    assert producer.flush(60) == 0


def read():
    topic = f"{prefix}.equalisation-payments"
    consumer = Consumer(
        {
            "bootstrap.servers": brokers,
            "group.id": f"{prefix}.client",
            "isolation.level": "read_committed",
            "enable.partition.eof": True,
        }
    )
    partitions = set(consumer.list_topics(topic, 30).topics[topic].partitions)
    consumer.assign([TopicPartition(topic, partition, 0) for partition in partitions])
    decode, owed = AvroDeserializer(registry), {}
    while partitions:
        message = consumer.poll(60)
        if message.error():
            assert message.error().code() == KafkaError._PARTITION_EOF, message.error()
            partitions.discard(message.partition())
            continue
        payment = decode(message.value(), SerializationContext(topic, MessageField.VALUE))
        assert isinstance(payment["amount"], Decimal) and payment["value_date"] == date(2022, 12, 7)
        assert message.key().decode() == payment["id"]
        group = payment["account"].split("-")[0]
        owed[group] = owed.get(group, 0) + payment["amount"]
    print(json.dumps({group: str(amount) for group, amount in owed.items()}))


{"write": write, "read": read}[command]()
