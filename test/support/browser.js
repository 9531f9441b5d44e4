/* global document, getComputedStyle, Node */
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

/** Runs in the page: the lowest contrast of any text, in the charts too, with what lies behind it. */
export function lowestContrast() {
  const luminance = (colour) =>
    colour
      .match(/[\d.]+/g)
      .slice(0, 3)
      .map((part) => (part / 255 <= 0.04045 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4))
      .reduce((sum, part, index) => sum + part * [0.2126, 0.7152, 0.0722][index], 0.05);
  const groundOf = (element) => {
    const { backgroundColor } = getComputedStyle(element);
    return backgroundColor === 'rgba(0, 0, 0, 0)' ? groundOf(element.parentElement) : backgroundColor;
  };
  const ratios = [...document.querySelectorAll('main *')]
    .filter((element) => [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim()))
    .map((element) => {
      const { color, fill } = getComputedStyle(element);
      const ratio =
        luminance(element.closest('svg') && fill !== 'currentcolor' ? fill : color) / luminance(groundOf(element));
      return Math.max(ratio, 1 / ratio);
    });
  return { lowest: Math.min(...ratios), isDark: luminance(groundOf(document.body)) < 0.1 };
}
