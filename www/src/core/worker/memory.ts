/** How much memory a search may take. A phone ends a tab that takes much, and gives no warning. */

/** In gigabytes, rounded. Only Chromium tells. */
const { deviceMemory } = navigator as { deviceMemory?: number };
const isHandheld = matchMedia('(pointer: coarse)').matches;

/** An eighth of the device's memory, and no more than a phone's browser is likely to allow. */
export const MEGABYTES = Math.min(128 * (deviceMemory ?? 8), isHandheld ? 256 : 1024);

/** What a search that ran out of memory is given next. WebAssembly ends at 4 GB. */
export const MORE_MEGABYTES = isHandheld ? 1.5 * MEGABYTES : Math.min(3 * MEGABYTES, 3000);

/** What a second worker may take beside the first. None is started on a phone or on one core. */
export const SECOND_MEGABYTES = isHandheld || navigator.hardwareConcurrency < 2 ? 0 : MEGABYTES / 4;
