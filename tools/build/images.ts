/** Builds the plain images in this thread and the counted ones in another, since each takes seconds. */
import { once } from 'node:events';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { buildImages, type ImageOptions } from '../../src/engine/images';

type SharedOptions = Omit<ImageOptions, 'isCounted' | 'complain'>;

export async function buildAllImages(directory: string, options: Omit<ImageOptions, 'isCounted'>): Promise<void> {
  const { engine, exercise, toolsExercise, nodeFiles } = options;
  const worker = new Worker(__filename, { workerData: { directory, engine, exercise, toolsExercise, nodeFiles } });
  const ended = once(worker, 'exit');
  try {
    buildImages(directory, { ...options, isCounted: false });
  } finally {
    await ended;
  }
}

if (!isMainThread) {
  const { directory, ...options } = workerData as SharedOptions & { directory: string };
  // The other thread runs the same top levels, and reports their faults.
  buildImages(directory, { ...options, isCounted: true, complain: () => undefined });
}
