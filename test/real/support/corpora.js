import { resolvedClasspath } from "./maven.js";

export const SPRING_BOOT_WEB = ["web", "test"].map(
  (name) => `org.springframework.boot:spring-boot-starter-${name}:3.5.6`,
);

/** Spark with a newer Hadoop and Hive than its own: a mixture that real projects end up with. */
export const SPARK_WITH_HADOOP_AND_HIVE = [
  ...["hive", "sql", "mllib"].map((name) => `org.apache.spark:spark-${name}_2.12:3.5.6`),
  "org.apache.hadoop:hadoop-client:3.3.6",
  "org.apache.hive:hive-exec:3.1.3",
  "org.apache.hive:hive-jdbc:3.1.3",
];

export const springBootClasspath = () => resolvedClasspath(...SPRING_BOOT_WEB);
export const sparkClasspath = () => resolvedClasspath(...SPARK_WITH_HADOOP_AND_HIVE);
