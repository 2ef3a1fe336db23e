import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { build, fixtureManual } from '../build.js';
import { eventually, openPage, PHONE, seriousFaults, sidewaysScroll, styleOf } from './open-page.js';

const filler = 'The road goes on.\n\n'.repeat(60);
const BOOK = `= Lamp Works
:doctype: book
:icons: font

Read on.

= Basics

== Lighting

=== Matches

${filler}
=== Wicks

${filler}
Trim the wick with silver scissors.

=== Oil

先加油再点灯。Scissors are no use here.

${filler}
== Code

[source%linenums,ruby]
----
light(lamp) # <1>
  wait "<2>" # <2> <3>
----
<1> One.
<2> Two.
<3> Three.

:!icons:

[source,xml]
----
<lamp/> <!--1-->
run // <2>
----
<1> One.
<2> Two.
`;

const WIDE = `
|===
${'|Incomprehensibilities '.repeat(9)}
|===

[NOTE]
====
[%nowrap]
----
${'wide '.repeat(60)}
----
====

[horizontal]
${'Term'.repeat(15)}:: https://example.com/${'path'.repeat(40)}

[quote]
${'Word'.repeat(40)}

video::a.mp4[width=900]
`;

async function site(source = BOOK, files = {}) {
  const { path } = await build('chunked', { 'docs/m.adoc': source, ...files });
  return (name: string) => join(dirname(path), `${name}.html`);
}

test('search works from file:// by keyboard, in Chinese too, and loads only when it is used', async (context) => {
  const { page, requests } = await openPage(context, (await site())('index'));
  expect(requests.map((url) => basename(url)).sort()).toEqual([
    'galley-site.css',
    'galley-site.js',
    'index.html',
    'style-1.css',
  ]);
  await page.keyboard.press('/');
  await page.keyboard.type('silver sciss');
  const options = page.getByRole('option');
  await eventually(() => options.allInnerTexts()).toEqual([
    expect.stringMatching(/^Basics › Lighting\nWicks\n….*Trim the wick with silver scissors\.$/),
  ]);
  expect(await options.locator('mark').allInnerTexts()).toEqual(['silver', 'sciss']);
  expect(await seriousFaults(page)).toEqual([]);

  await page.keyboard.press('Enter');
  await page.waitForURL(/lighting\.html#_wicks$/);
  // The match is far below its heading, so the page goes on to it.
  const match = page.getByText('Trim the wick');
  await eventually(async () => (await match.boundingBox())!.y).toBeLessThan(800);

  const position = await page.evaluate('scrollY');
  await page.keyboard.press('Control+k');
  await page.keyboard.type('scissors');
  await eventually(() => options.count()).toBe(2);
  expect(await page.evaluate('scrollY')).toBe(position);
  await page.keyboard.press('ArrowDown');
  expect(await options.nth(1).getAttribute('aria-selected')).toBe('true');
  await page.getByRole('combobox').fill('点灯');
  await eventually(() => options.locator('strong').allInnerTexts()).toEqual(['Oil']);
  await options.click();
  await page.waitForURL(/#_oil$/);

  await page.getByRole('combobox').fill('<img src=x onerror=alert(1)>');
  await eventually(() => page.getByRole('status').innerText()).toBe('No results');
  await page.keyboard.press('Escape');
  expect(await page.getByRole('status').isVisible()).toBe(false);
});

test('the sidebar, "On this page", heading links, previous and next lead through the book', async (context) => {
  const { page } = await openPage(context, (await site())('index'));
  const sidebar = page.getByRole('navigation', { name: 'Contents' });
  const outline = page.getByRole('navigation', { name: 'On this page' });
  expect(await sidebar.getByRole('link').allInnerTexts()).toEqual([
    'Lamp Works',
    'Basics',
    'Lighting',
    'Code',
  ]);
  await sidebar.getByText('Lighting').click();
  await eventually(() => sidebar.locator('[aria-current]').innerText()).toBe('Lighting');

  expect(await outline.getByRole('link').allInnerTexts()).toEqual(['Matches', 'Wicks', 'Oil']);
  await outline.getByText('Wicks').click();
  await eventually(() => outline.locator('[aria-current]').allInnerTexts()).toEqual(['Wicks']);
  // The bar does not hide the heading.
  expect((await page.locator('#_wicks').boundingBox())!.y).toBeGreaterThan(56);
  await page.locator('#_oil').getByRole('link', { name: 'Link to this section' }).click();
  expect(page.url()).toMatch(/lighting\.html#_oil$/);

  await page.click('[rel=next]');
  await page.waitForURL(/code\.html$/);
  expect(await page.locator('[rel=next]').count()).toBe(0);
  await page.click('[rel=prev]');
  await page.waitForURL(/lighting\.html$/);
});

test('the copy button leaves out callouts, their comments and line numbers', async (context) => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const { page } = await openPage(context, (await site())('code'), { permissions });
  const copied: string[] = [];
  for (const button of await page.locator('.galley-copy button').all()) {
    await button.click();
    await eventually(() => button.innerText()).toBe('Copied');
    copied.push(await page.evaluate<string>('navigator.clipboard.readText()'));
  }
  expect(copied).toEqual(['light(lamp)\n  wait "<2>"', '<lamp/>\nrun']);
});

test("the theme follows the system until the reader chooses, and a manual's own styles apply in both", async (context) => {
  const pageNamed = await site(
    '= T\n:stylesheet: own.css\n:docinfo: shared\n\n== A\n\n[.boxed]\nText.\n\n== B\n',
    {
      'docs/own.css': 'h2 { color: rgb(10, 20, 90) } body { background: #fffff0 }',
      'docs/docinfo.html': '<style>.boxed { background: #ffe }</style>',
      'docs/docinfo-header.html':
        '<div id="wrap"><a id="banner" style="position:fixed;top:0;z-index:99" href="#_b">Banner</a>',
      'docs/docinfo-footer.html': '</div><script>document.body.dataset.footer = "ran"</script>',
    },
  );
  const { page } = await openPage(context, pageNamed('a'), { colorScheme: 'dark' });
  expect(await styleOf(page, 'body', 'background-color')).toMatch(/^oklch\(0\.2/);
  expect(await seriousFaults(page)).toEqual([]);

  await page.getByRole('button', { name: 'Dark theme', pressed: true }).click();
  expect(await styleOf(page, '.boxed', 'background-color')).toBe('rgb(255, 255, 238)');
  expect((await page.locator('#banner').boundingBox())!.y).toBeGreaterThanOrEqual(56);
  await page.click('#banner');
  await page.waitForURL(/b\.html#_b$/);
  expect(await styleOf(page, '#wrap h2', 'color')).toBe('rgb(10, 20, 90)');
  expect(await page.getAttribute('body', 'data-footer')).toBe('ran');
});

test('every element passes axe in both themes, fits a phone, and asks nothing of another host', async (context) => {
  const files = fixtureManual('every-element');
  // One page with everything on it.
  const source = `${files['docs/m.adoc']}\n== Wide\n${WIDE}`.replace(
    /^(={1,6} )(?!Title)/gm,
    '[discrete]\n$1',
  );
  const pageNamed = await site('', { ...files, 'docs/m.adoc': `${source}\n== Last\n` });
  const { page, requests } = await openPage(context, pageNamed('index'));
  expect(await seriousFaults(page)).toEqual([]);
  await page.setViewportSize(PHONE.viewport);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.waitForSelector('.galley-table[tabindex]');
  expect(await seriousFaults(page)).toEqual([]);
  expect(await sidewaysScroll(page)).toEqual([0, 0]);
  expect(requests.filter((url) => !/^(?:file|data):/.test(url))).toEqual([]);

  await page.emulateMedia({ media: 'print' });
  expect(
    await page.locator('.galley-bar, #galley-sidebar, nav.pages').filter({ visible: true }).count(),
  ).toBe(0);
  expect(await styleOf(page, 'body', 'background-color')).toBe('rgb(255, 255, 255)');
});

test('without scripts, a phone still has the contents, and no control that cannot work', async (context) => {
  const { page } = await openPage(context, (await site())('lighting'), {
    ...PHONE,
    javaScriptEnabled: false,
  });
  expect(await page.getByRole('button').count()).toBe(1);
  expect(await page.getByRole('combobox').count()).toBe(0);
  await page.locator('summary', { hasText: 'On this page' }).click();
  expect(await page.getByRole('link', { name: 'Wicks' }).count()).toBe(1);
  await page.getByRole('button', { name: 'Contents' }).click();
  await page.getByRole('navigation', { name: 'Contents' }).getByText('Code').click();
  await page.waitForURL(/code\.html$/);
});

test('a Hebrew site runs from right to left, but its code does not', async (context) => {
  const pageNamed = await site('= ספר\n:lang: he\n\n[#a]\n== פרק\n\n----\nlight()\n----\n');
  const { page } = await openPage(context, pageNamed('a'));
  expect((await page.getByRole('navigation', { name: 'תוכן העניינים' }).boundingBox())!.x).toBeGreaterThan(
    1000,
  );
  expect([await styleOf(page, 'h2', 'direction'), await styleOf(page, 'pre', 'direction')]).toEqual([
    'rtl',
    'ltr',
  ]);
});

test('the single page fits a phone, and draws its icons offline', async (context) => {
  const { path } = await build('html', `= T\n:icons: font\n:toc: left\n\n== A\n\nicon:heart[2x]\n${WIDE}`);
  const { page } = await openPage(context, path, PHONE);
  expect(await sidewaysScroll(page)).toEqual([0, 0]);
  const icon = page.locator('.fa-heart');
  expect((await icon.boundingBox())!.width).toBeCloseTo(34, 0);
  const drawn = await icon.screenshot();
  await icon.evaluate((element) => element.style.setProperty('color', 'transparent'));
  expect(drawn.equals(await icon.screenshot())).toBe(false);
});
