export { type ContainerOptions, ContainerPipe } from "./container.js";
