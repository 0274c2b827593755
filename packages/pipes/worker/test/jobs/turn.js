let turn = 0;
let counting = false;

/** Gives the same number for all the items of one batch, since nothing else runs between them. */
export default function currentTurn() {
  if (!counting) queueMicrotask(() => ([turn, counting] = [turn + 1, false]));
  counting = true;
  return turn;
}
