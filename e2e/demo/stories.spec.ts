import axe from 'axe-core';
import { IS_RELEASE_RUN } from '../support/rounds';
import { expect, test } from './demo';

const RESULTS = {
  'Twenty requests on an expired token': '20 requests, 1 refresh, 0 failed',
  'An outage': '5 requests met the outage, 5 worked after it, 0 new logins',
  'A session that ends over a form': '1 save refused, 1 stored after the sign-in',
  'The next user': '1 save refused, 0 sent as the next user',
  'A second factor': '1 password, 1 wrong code, 1 right code',
  'A forgotten password': '1 mail, 1 new password, 1 spent link refused',
};

const WAYS = [
  [1280, 'light', 'mouse'],
  [390, 'dark', 'keyboard'],
  [1280, 'dark', 'keyboard'],
  [390, 'light', 'mouse'],
] as const;

for (const [width, colorScheme, by] of IS_RELEASE_RUN ? WAYS : WAYS.slice(0, 2)) {
  test(`each story plays by ${by}, at ${width} px in ${colorScheme}, and passes axe`, async ({
    demo,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    const press = async (name: string) => {
      if (by === 'mouse') return demo.click(name);
      const button = page.getByRole('button', { name });
      for (
        let tabs = 0;
        tabs < 100 && !(await button.evaluate((each) => each.matches(':focus')));
        tabs++
      )
        await page.keyboard.press('Tab');
      await page.keyboard.press('Enter');
    };
    const check = async (name: string) => {
      await page.screenshot({ path: test.info().outputPath(`${name}.png`) });
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(
        width,
      );
    };

    await check('home');
    for (const [title, result] of Object.entries(RESULTS)) {
      await press(`Play: ${title}`);
      await expect(page.locator('.result')).toHaveText(result);
      await expect(page.locator('.story pre')).toContainText(/provide(Auth|Account)\(/);
      await check(title);
      await press('Back to the stories');
    }
  });
}

for (const [how, leave] of Object.entries({
  'a click': (demo) => demo.click('Send 20 at once'),
  'a reload': (demo) => demo.page.reload(),
})) {
  test(`${how} ends a story, and its trouble`, async ({ demo, page }) => {
    await demo.click('Play: A second factor');
    await expect(page.locator('.story li')).not.toHaveCount(0);
    await leave(demo);
    if (how === 'a click') await expect(page.locator('.result')).toContainText('was interrupted');
    await demo.visit('Home');
    await demo.signIn('viewer');
    await expect(demo.heading()).toHaveText('Profile');
  });
}
