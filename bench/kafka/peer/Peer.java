import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;

/** The job as a team would write it on Kafka Streams. Arguments: brokers, prefix, then topic=schemaId. */
public final class Peer {
  static final List<String> OUTPUTS =
      List.of("positions", "position-adjustments", "series-adjustments", "equalisation-payments");

  public static void main(String[] args) {
    String prefix = args[1] + ".";
    Map<String, Integer> schemaIds = new HashMap<>();
    for (int at = 2; at < args.length; at++) {
      schemaIds.put(args[at].split("=")[0], Integer.valueOf(args[at].split("=")[1]));
    }

    Topology topology = new Topology();
    String[] inputs = {prefix + "in.open-positions", prefix + "in.settlement-prices", prefix + "control"};
    topology.addSource("inputs", new StringDeserializer(), new ByteArrayDeserializer(), inputs);
    topology.addProcessor("adjuster", () -> new Adjuster(schemaIds), "inputs");
    for (String store : List.of("book", "prices", "notices")) {
      // In memory, which is quicker than RocksDB, and with the changelog that exactly-once needs.
      topology.addStateStore(
          Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(store), Serdes.String(), Serdes.ByteArray()),
          "adjuster");
    }
    for (String topic : OUTPUTS) {
      topology.addSink(topic, prefix + topic, new StringSerializer(), new ByteArraySerializer(), "adjuster");
    }

    KafkaStreams streams = new KafkaStreams(topology, settings(args[0], args[1]));
    streams.setStateListener((now, before) -> System.err.println("Peer is " + now));
    Runtime.getRuntime().addShutdownHook(new Thread(streams::close));
    streams.start();
  }

  private static Properties settings(String brokers, String prefix) {
    Properties settings = new Properties();
    settings.put("application.id", prefix + ".peer");
    settings.put("bootstrap.servers", brokers);
    settings.put("processing.guarantee", "exactly_once_v2");
    settings.put("num.stream.threads", Runtime.getRuntime().availableProcessors());
    settings.put("state.dir", System.getProperty("state.dir"));
    settings.put("commit.interval.ms", 500);
    settings.put("max.task.idle.ms", -1);
    settings.put("consumer.max.poll.records", 10_000);
    settings.put("consumer.max.partition.fetch.bytes", 4 << 20);
    settings.put("producer.batch.size", 512 << 10);
    settings.put("producer.linger.ms", 50);
    settings.put("producer.buffer.memory", 128 << 20);
    settings.put("producer.send.buffer.bytes", 1 << 20);
    settings.put("producer.transaction.timeout.ms", 300_000);
    return settings;
  }
}
