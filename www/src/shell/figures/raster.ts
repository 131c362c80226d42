import type { Picture } from './standalone.ts';

/** Enough for print. A large drawing gets less, so as to fit the canvas of every browser. */
const PIXELS_A_UNIT = 3;
const MOST = { side: 16_000, pixels: 16_000_000 };

export function addressOf({ text }: Picture): string {
  return `data:image/svg+xml,${encodeURIComponent(text)}`;
}

export async function png(picture: Picture): Promise<Blob> {
  const { width, height } = picture;
  const scale = Math.min(
    PIXELS_A_UNIT,
    MOST.side / Math.max(width, height),
    Math.sqrt(MOST.pixels / (width * height)),
  );
  const image = Object.assign(new Image(), { src: addressOf(picture) });
  await image.decode();
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [Math.floor(width * scale), Math.floor(height * scale)];
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error('The browser could not make a PNG of this size.');
  return blob;
}
