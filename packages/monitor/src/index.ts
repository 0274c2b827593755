export { type Monitor, monitor, type Monitored, type MonitorOptions } from "./monitor.js";
