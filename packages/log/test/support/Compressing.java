import java.util.Map;
import org.apache.kafka.clients.producer.*;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes to a topic with Kafka's own client, each codec to its own partition: brokers, topic, codecs. */
public class Compressing {
  public static void main(String[] args) throws Exception {
    for (int partition = 0; partition < args.length - 2; partition++) {
      Map<String, Object> config = Map.of(
          "bootstrap.servers", args[0],
          "compression.type", args[partition + 2],
          "linger.ms", 1000,
          "batch.size", 1_000_000,
          "max.request.size", 50_000_000,
          "buffer.memory", 50_000_000);
      try (var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
        for (int n = 0; n < 20_000; n++) {
          var record = new ProducerRecord<>(args[1], partition, "key " + n, "value " + n);
          record.headers().add("trace", new byte[] {1, 2, 3});
          producer.send(record);
        }
        producer.flush();
        for (String value : new String[] {"x".repeat(34 * 1024 * 1024), "after"}) {
          var sent = producer.send(new ProducerRecord<>(args[1], partition, null, value));
          producer.flush();
          sent.get();
        }
      }
    }
  }
}
