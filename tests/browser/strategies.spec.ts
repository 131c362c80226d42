/** Games too large for an arena are won by fixed strategies, which the page plays on real buffers. */
import {
  button,
  expectPosition,
  expectWinner,
  messages,
  openProgram,
  press,
  ring,
  stage,
  verdict,
} from './support/page.ts';
import { expect, test } from './support/test.ts';

/** Correct under sc. Each process raises its flag, and enters if it sees no other. */
const FLAGS = `fairness update
const N = 5
var flag[N] = 0
process P(i in 0..N - 1) {
  start: flag[i] = 1
  for k in 0..N - 1 {
    if k != i && flag[k] == 1 goto leave
  }
  cs: skip
  leave: flag[i] = 0
  goto start
}
target P0.cs & P1.cs
`;

test('the update player answers each write of a large lock by emptying the buffer', async ({
  page,
}) => {
  await page.setViewportSize({ width: 2400, height: 1000 });
  await openProgram(page, FLAGS);
  await expectWinner(page, 'update');
  await expect(verdict(page)).toContainText(/is reachable under store.*help of the update player/);
  for (const process of [0, 1]) {
    await stage(page).locator(`[data-process="${process}"] .line.enabled`).click();
    await expect(stage(page)).toHaveAccessibleName(new RegExp(`flag\\[${process}\\] = 1`));
    await expect(messages(page, process)).toHaveCount(0);
    await expectPosition(page, 3 * (process + 1));
  }
  await button(page, 'How it was proved').click();
  await expect(page.getByRole('dialog')).toContainText(
    /empties every buffer at once.*checker confirmed/,
  );
});

test('a second worker that finds the strategy first takes over, and plays it', async ({ page }) => {
  // The first worker reports a long search, and never ends it.
  await page.addInitScript(() => {
    Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 });
    window.Worker = class extends Worker {
      override postMessage(request: { task?: string; id?: number }) {
        const progress = { stage: 'weak(0)', vertices: 1, seconds: 1 };
        const data = { kind: 'progress', id: request.id, progress };
        if (request.task !== 'solve') super.postMessage(request);
        else setTimeout(() => this.dispatchEvent(new MessageEvent('message', { data })));
      }
    };
  });
  await openProgram(page, ring(12));
  await expectWinner(page, 'process');
  await expect(verdict(page)).toContainText('certificate checked');
  await press(page, 'ArrowRight', 30);
  await expectPosition(page, 30);
  await button(page, 'Copy or paste the play').click();
  const play = await page.getByRole('dialog').getByRole('textbox').inputValue();
  expect(new Set(play.match(/^P\d+/gm)).size).toBeGreaterThanOrEqual(10);
});
