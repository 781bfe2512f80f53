import type { Container } from "../container.js";

export const enterpriseContainers: Container[] = [];
