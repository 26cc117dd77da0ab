import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { findPrograms } from '../../scripts/setup/programs.mjs';

const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

export function launchChromium() {
  const [executablePath] = ['chromium', 'chromium-browser'].flatMap((name) => findPrograms(name));
  if (!executablePath) throw new Error('chromium is not on PATH. Install it.');
  // The benchmarks are bundled, which Playwright does not survive.
  const { chromium } = createRequire(import.meta.url)('playwright-core');
  return chromium.launch({ executablePath, args: FLAGS });
}

/** Runs in the page. It notes where the last frame drew each name, as an eye would. */
const RECORD_LABELS = `
  const canvas = CanvasRenderingContext2D.prototype;
  const { fillText, clearRect } = canvas;
  canvas.clearRect = function (...args) {
    if (this.canvas.id === 'nodes') window.labels = [];
    clearRect.apply(this, args);
  };
  canvas.fillText = function (text, x, y) {
    fillText.call(this, text, x, y);
    if (this.canvas.id !== 'nodes') return;
    const [matrix, origin] = [this.getTransform(), this.canvas.getBoundingClientRect()];
    const centre = matrix.transformPoint({ x, y });
    const [width, height] = [this.measureText(text).width, Number(/([\\d.]+)px/.exec(this.font)[1])].map((size) => size * matrix.a);
    window.labels.push({ text, x: centre.x + origin.x, y: centre.y + origin.y, width, height, dimmed: this.globalAlpha < 1 });
  };`;

export interface Label {
  text: string;
  x: number;
  y: number;
  width: number;
  height: number;
  dimmed: boolean;
}

/** The graph's page as a user sees it. */
export class GraphPage {
  /** Errors, and requests for anything but the page itself. */
  readonly faults: string[] = [];

  constructor(readonly page: Page) {}

  static async open(browser: Browser, file: string, { recordsLabels = true } = {}) {
    const url = pathToFileURL(file).href;
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true });
    const graph = new GraphPage(page);
    page.on('request', (request) => request.url() === url || graph.faults.push(request.url()));
    page.on('pageerror', (error) => graph.faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && graph.faults.push(message.text()));
    if (recordsLabels) await page.addInitScript(RECORD_LABELS);
    await page.goto(url);
    return graph;
  }

  async settled() {
    await this.page.waitForFunction(() => document.getElementById('stage').ariaBusy === 'false', null, {
      timeout: 90_000,
    });
  }

  async labels(): Promise<Label[]> {
    await this.settled();
    return this.page.evaluate('window.labels');
  }

  async label(name: string) {
    return (await this.labels()).find(({ text }) => text === name);
  }

  /** The names that are drawn and not dimmed. */
  async names() {
    return (await this.labels()).flatMap(({ text, dimmed }) => (dimmed ? [] : text)).sort();
  }

  press(name: string) {
    return this.page.getByRole('button', { name, exact: true }).first().click();
  }

  async drag(from: { x: number; y: number }, x: number, y: number) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(from.x + x, from.y + y, { steps: 2 });
    await this.page.mouse.up();
  }

  async download(button: string) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press(button)]);
    return Buffer.concat(await (await download.createReadStream()).toArray());
  }
}
