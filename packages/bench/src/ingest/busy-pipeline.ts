// For `--pipeline`: a fixed amount of arithmetic for each event.
import { ConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import churn from "../suites/worker-job.js";

export default (prev: Pipeline<object>): Pipeline<object> =>
  ConverterPipe.newWithPipeline(prev, (event) => ({ ...event, churned: churn(Object.keys(event).length) }));
