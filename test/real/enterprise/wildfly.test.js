import { wildflySuite } from "./wildfly-suite.js";

wildflySuite("39.0.1.Final", "jakarta", "com.fasterxml.jackson.core.Version");
