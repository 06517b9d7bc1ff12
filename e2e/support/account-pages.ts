import axe from 'axe-core';
import jsQR from 'jsqr';
import { URI } from 'otpauth';
import { expect, test } from './harness';

/** Fills the fields in, and presses Enter in the last. */
export async function submit(page, fields: Record<string, string>) {
  for (const [label, text] of Object.entries(fields))
    await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

/** Presses a button or follows a link, by keyboard. */
export async function press(page, name: string) {
  const named = { name, exact: true };
  await page.getByRole('button', named).or(page.getByRole('link', named)).last().press('Enter');
}

export const heading = (page) => page.getByRole('heading', { level: 1 });

export const expectText = (page, text: string | RegExp) =>
  expect(page.getByText(text)).toBeVisible();

export async function expectFieldError(page, label: string, text: RegExp) {
  const field = page.getByLabel(label, { exact: true });
  await expect(field).toHaveAccessibleDescription(text);
  await expect(field).toBeFocused();
}

/** Runs axe at two widths, in light and dark, and keeps a picture of each. */
export async function expectAccessible(page, name: string) {
  await page.evaluate(axe.source);
  for (const [width, colorScheme] of [
    [390, 'light'],
    [390, 'dark'],
    [1280, 'dark'],
    [1280, 'light'],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    const run =
      "axe.run('app-auth-card').then(({ violations }) => violations.map(({ id, nodes }) => id + nodes[0].html))";
    expect(await page.evaluate(run)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
    await page.screenshot({ path: test.info().outputPath(`${name}-${width}-${colorScheme}.png`) });
  }
}

/** An authenticator app, which has scanned the picture of the QR code. */
export async function scanQrCode(page) {
  const picture = await page.getByRole('img', { name: /QR code/ }).screenshot();
  const { data, width, height } = await page.evaluate(async (base64) => {
    const image = await createImageBitmap(
      await (await fetch(`data:image/png;base64,${base64}`)).blob(),
    );
    const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
    canvas.drawImage(image, 0, 0);
    const pixels = canvas.getImageData(0, 0, image.width, image.height).data;
    return { data: pixels.join(), width: image.width, height: image.height };
  }, picture.toString('base64'));
  const app: any = URI.parse(jsQR(Uint8ClampedArray.from(data.split(',')), width, height)!.data);
  /** A server may take each code once, and so `periods` gives a later one. */
  return (periods = 0): string => app.generate({ timestamp: Date.now() + periods * 30_000 });
}

/** A device with passkeys, for one page. It takes each prompt and each offer at once. */
export async function addPasskeyDevice(page) {
  const browser = await page.context().newCDPSession(page);
  await browser.send('WebAuthn.enable');
  await browser.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
}
