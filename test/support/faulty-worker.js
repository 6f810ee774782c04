// Preloaded with --import. It makes worker threads fail in the way that WORKER_FAULT names: as they start, or else when
// they report progress, which is in the middle of a task.
import { isMainThread, parentPort } from 'node:worker_threads';

const faults = {
  exit: () => process.exit(3),
  heap() {
    for (const hoard = []; ;) hoard.push(new Array(2 ** 14).fill(0.5));
  },
  spin() {
    for (;;);
  },
};

if (!isMainThread) {
  const fault = process.env.WORKER_FAULT;
  if (fault === 'start') faults.exit();
  const post = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (message, ...rest) => {
    post(message, ...rest);
    if (message?.units !== undefined) faults[fault]();
  };
}
