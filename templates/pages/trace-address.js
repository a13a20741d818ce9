// The step in the address, as `#step=12`.

/** Browsers refuse more than 100 changes of the address in ten seconds. Past the free ones, each waits a little. */
const FREE_WRITES = 50;
const WRITE_PERIOD = 10000;
const WRITE_DELAY = 250;

let recentWrites = 0;
/** @type {?number} */
let delayedWrite = null;
let stepToWrite = 0;

/** @returns {number} The index of the step that the address names. */
function readAddress() {
  return Number(/^#step=(\d+)$/.exec(location.hash)?.[1] ?? 1) - 1;
}

/** @param {number} index It replaces the one before, so that Back leaves the page and does not replay it. */
function writeAddress(index) {
  stepToWrite = index;
  const write = () => history.replaceState(null, "", `#step=${stepToWrite + 1}`);
  if (recentWrites < FREE_WRITES) {
    recentWrites++;
    setTimeout(() => recentWrites--, WRITE_PERIOD);
    write();
  } else {
    delayedWrite ??= setTimeout(() => {
      delayedWrite = null;
      write();
    }, WRITE_DELAY);
  }
}
