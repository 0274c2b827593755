export { TaskGroup, type TaskGroupOptions, type TaskGroupStats } from "./task-group.js";
