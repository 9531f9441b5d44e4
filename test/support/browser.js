import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const executablePath = (process.env.PATH ?? '')
  .split(':')
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);
export const hasBrowser = executablePath !== undefined;

/** The system's Chromium. */
export async function startBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath });
}

/** Opens a file, and collects all that it prints, throws, shows in a dialog or asks for. */
export async function openPage(browser, path, options = {}) {
  const page = await browser.newPage({ offline: true, ...options });
  const [url, complaints] = [pathToFileURL(path).href, []];
  page.on('console', (message) => complaints.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => complaints.push(`error: ${error.message}`));
  page.on('request', (request) => request.url() !== url && complaints.push(`request: ${request.url()}`));
  page.on('dialog', (dialog) => complaints.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  await page.goto(url);
  return { page, complaints };
}
