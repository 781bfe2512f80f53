import type { Container } from "../container.js";
import { servlet } from "./servlet.js";

export const webContainers: Container[] = [servlet];
