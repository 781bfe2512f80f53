import type { Container } from "../container.js";
import { glassfish } from "./glassfish/index.js";
import { jakartaEe } from "./jakarta-ee.js";
import { liberty } from "./liberty/index.js";
import { weblogic } from "./weblogic/index.js";
import { wildfly } from "./wildfly/index.js";

export const enterpriseContainers: Container[] = [jakartaEe, wildfly, liberty, glassfish, weblogic];
