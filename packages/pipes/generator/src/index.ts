export { GeneratorPipe } from "./generator.js";
