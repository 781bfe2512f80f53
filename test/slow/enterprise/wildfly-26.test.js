import { wildflySuite } from "../../real/enterprise/wildfly-suite.js";

// The last release with the javax APIs.
wildflySuite("26.1.3.Final", "javax", "org.slf4j.MDC");
