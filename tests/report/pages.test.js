'use strict';
// The pages, in the Chromium that CHROMIUM names or that is on the PATH.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { useScratchFolder } = require('../support/lazuli');
const { HOSTILE_NAME, output, PLACES, REASONS, total } = require('./support');

const HOSTILE_SOURCE = `const o = { '<img src=x onerror=alert(1)>'(x) { return x + 1; } }; // </script><!-- <script>
for (let i = 0; i < 99; i++) Object.values(o)[0](i);`;

function findChromium() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  return (
    process.env.CHROMIUM ||
    names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync)
  );
}

describe("the reports' pages", function () {
  this.timeout(180000);
  const scratch = useScratchFolder();
  let browser;
  let page;
  /** Errors, dialogs and requests for anything but the page. */
  let mishaps;

  before(async function () {
    const executablePath = findChromium();
    if (executablePath === undefined) this.skip();
    browser = await require('playwright-core').chromium.launch({ executablePath, args: ['--disable-quic'] });
    scratch(HOSTILE_NAME, HOSTILE_SOURCE);
  });
  after(() => browser?.close());

  async function open(...args) {
    output([...args, '--output', 'page.html'], { cwd: scratch('.') });
    const url = pathToFileURL(scratch('page.html')).href;
    mishaps = [];
    page = await browser.newPage({ offline: true });
    page.on('pageerror', (error) => mishaps.push(error.message));
    page.on('console', (message) => mishaps.push(message.text()));
    page.on('dialog', (dialog) => mishaps.push('a dialog') && dialog.dismiss());
    page.on('request', (request) => request.url() !== url && mishaps.push(request.url()));
    await page.goto(url);
  }

  async function close() {
    assert.equal(await page.locator('img').count(), 0);
    assert.deepEqual(mishaps, []);
    await page.close();
  }

  /** The titles of the charts on which something is drawn in a colour, and not only axes in grey. */
  function drawnCharts() {
    return page.locator('canvas').evaluateAll((canvases) =>
      canvases
        .filter((canvas) => {
          const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height * 0.7);
          return data.some((red, index) => index % 4 === 0 && Math.abs(red - data[index + 2]) > 50);
        })
        .map((canvas) => canvas.ariaLabel),
    );
  }

  it("draws an experiment's charts, and records how it was made", async () => {
    await open('experiment', REASONS, HOSTILE_NAME, '--presets', 'baseline,thesis', '--maxvers', '1,5');
    assert.deepEqual(await drawnCharts(), [
      'Type tests removed, by preset',
      'Type tests left, by kind',
      'Type tests removed, by program',
      'Type tests removed, by version limit',
      'Code size, by version limit',
      'Shape tests and overflow checks removed',
      'Versions per block',
      'Code size',
      'Compile and run time',
    ]);
    const text = await page.locator('main').textContent();
    for (const part of ['Lazuli 0', '--seed=1', 'Linux', 'arithmetic mean', 'compiled afresh', HOSTILE_NAME])
      assert.ok(text.includes(part), part);
    await close();
  });

  it('warns of an altered reference', async () => {
    await open('experiment', REASONS, '--presets', 'baseline,thesis', '--enable', 'typed-globals');
    assert.match(await page.locator('p.failure').textContent(), /changed the reference/);
    assert.match(await page.locator('h2').first().textContent(), /against baseline, limit 0, with typed-globals$/);
    await close();
  });

  it('draws the size of functions', async () => {
    await open('size', HOSTILE_NAME, '--against', 'baseline');
    assert.deepEqual(await drawnCharts(), ['The largest functions']);
    assert.equal(await page.getByRole('cell', { name: '<img src=x onerror=alert(1)>', exact: true }).count(), 1);
    await close();
  });

  it('goes from a place to its source, its function and a version', async () => {
    await open('explain', REASONS, '--preset', 'intra');
    await page.locator('.place', { hasText: 'bump' }).first().click();
    assert.match(
      await page.locator('.line.current').textContent(),
      /^10\d+ +return \(count \+= 1\);a captured variable/,
    );
    assert.match(await page.getByLabel('Function').locator(':checked').textContent(), /^bump /);

    await page.locator('.line', { hasText: 'let b = 1' }).click();
    assert.match(await page.getByLabel('Function').locator(':checked').textContent(), /^Box\.mix /);
    assert.ok((await page.locator('.edge').count()) >= (await page.locator('.node').count()) - 1);
    const node = page.locator('.node.has-tests').last();
    await node.click();
    assert.equal(await page.locator('.detail h2').textContent(), await node.getAttribute('aria-label'));
    assert.match(
      await page.locator('.detail').textContent(),
      /Context.*v\d+ .*callLibrary add.*type test: .*never hit/,
    );
    await close();
  });

  /** Clicks each element in turn, and gives what the page then shows. */
  function clickEach(selector) {
    return page.evaluate(async (selector) => {
      const all = (query) => [...globalThis.document.querySelectorAll(query)];
      const texts = (query) => all(query).map(({ textContent }) => textContent);
      const views = [];
      for (let index = 0; index < all(selector).length; index++) {
        all(selector)[index].click();
        await new Promise((resolve) => setTimeout(resolve));
        const frame = all('.detail .scroller')[0].getBoundingClientRect();
        const { top, bottom } = all('.busiest')[0]?.getBoundingClientRect() ?? {};
        views.push({
          lines: texts('.line.current .number').map(Number),
          function: Number(all('[aria-label=Function]')[0].value),
          node: all('.node.chosen')[0].ariaLabel,
          offsets: texts('.type-test .number').map((text) => parseInt(text, 16)),
          isInSight: top >= frame.top && bottom <= frame.bottom,
          pressed: all('.place[aria-pressed=true]').length,
          ir: texts('.ir.current').join(),
        });
      }
      return views;
    }, selector);
  }

  async function pageData() {
    return JSON.parse(await page.locator('#data').textContent());
  }

  /** A view must show all the tests of these places in a version, and no version may have run more of them. */
  function assertShowsBusiest({ functions }, view, isWanted) {
    const testsOf = ({ steps }) => steps.flatMap(({ code }) => code).filter(({ ran }) => ran && isWanted(ran.place));
    const runsOf = (version) => total(testsOf(version), ({ ran }) => ran.count);
    const shown = functions[view.function].graph.find(
      (version) => testsOf(version)[0]?.offset === view.offsets[0] && runsOf(version) > 0,
    );
    assert.deepEqual([view.node, view.offsets], [shown.name, testsOf(shown).map(({ offset }) => offset)]);
    assert.equal(runsOf(shown), Math.max(...functions.flatMap(({ graph }) => graph.map(runsOf))));
    assert.ok(view.isInSight);
  }

  for (const preset of ['intra', 'full']) {
    it(`opens every place and every line at the code where its tests ran most, under ${preset}`, async () => {
      await open('explain', PLACES, '--preset', preset);
      const report = await pageData();
      const { places, functions } = report;
      const lines = await clickEach('.line');
      const views = await clickEach('.place');
      assert.equal(views.length, places.length);
      views.forEach((view, index) => {
        assertShowsBusiest(report, view, (place) => place === index);
        const { position } = places[index];
        assert.deepEqual([view.lines, view.pressed], [position ? [position.line] : [], 1]);
      });
      lines.forEach((view, index) => {
        const isHere = (place) => places[place].position?.line === index + 1;
        const here = [...places.keys()].filter(isHere);
        assert.deepEqual([view.lines, view.pressed], [[index + 1], here.length]);
        if (here.length > 0) assertShowsBusiest(report, view, isHere);
      });
      const ofWeigh = views.filter((_, index) => functions[places[index].function].name === 'weigh');
      assert.ok(new Set(ofWeigh.map(({ node }) => node)).size > 1);
      assert.equal(functions[ofWeigh[0].function].name, preset === 'full' ? 'survey' : 'weigh');
      assert.ok(places.some(({ position }) => position === undefined));
      const increment = lines[fs.readFileSync(PLACES, 'utf8').split('\n').indexOf('    count++;')];
      assert.equal(functions[increment.function].name, 'untested');
      assert.match(increment.ir, /increment/);
      await close();
    });
  }

  it("marks no source line while a library function's code is shown", async () => {
    await open('explain', PLACES, '--preset', 'intra');
    assert.equal(await page.locator('.line.current').count(), 1);
    const { functions } = await pageData();
    await page.getByLabel('Function').selectOption(String(functions.findIndex(({ owner }) => owner === 'library')));
    assert.equal(await page.locator('.line.current, mark.chosen, .place[aria-pressed=true]').count(), 0);
    await close();
  });

  it("says that a place's graph was left out, and shows no other code for it", async () => {
    scratch('large.js', `function large(x, list) {\n${'x = x + list[0];\n'.repeat(5000)}}\nlarge(1, [1]);`);
    await open('explain', 'large.js', '--preset', 'baseline');
    await page.locator('.place', { hasText: 'large.js:2:' }).first().click();
    assert.match(await page.locator('.graph .scroller').textContent(), /no room .* --function 'large'/);
    assert.equal(await page.locator('.instruction').count(), 0);
    await close();
  });

  it('draws the graph of every function', async () => {
    await open('explain', REASONS, '--function', 'sumElements');
    assert.match(await page.getByLabel('Compilation').textContent(), /cold.*warm/);
    const counts = await page.evaluate(async () => {
      const { document, Event } = globalThis;
      const menu = () => document.querySelector('[aria-label=Function]');
      const found = [];
      for (let index = 0; index < menu().length; index++) {
        menu().value = index;
        menu().dispatchEvent(new Event('change'));
        await new Promise((resolve) => setTimeout(resolve));
        found.push(document.querySelectorAll('.node').length);
      }
      return found;
    });
    assert.ok(counts.length > 10 && counts.every((count) => count > 0), String(counts));
    await close();
  });

  it('keeps source text and file names text', async () => {
    await open('explain', HOSTILE_NAME, '--preset', 'intra');
    assert.equal(await page.locator('h1').textContent(), HOSTILE_NAME);
    assert.equal((await page.locator('.line code').allTextContents()).join('\n'), HOSTILE_SOURCE);
    await close();
  });
});
