// Opens code-server in headless Chromium and signs in.
import { chromium } from "playwright-core";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export async function openWorkbench(executablePath, { url, password }) {
  const browser = await chromium.launch({
    executablePath,
    args: FLAGS,
    // Chromium refuses to run as root with its sandbox on; everyone else keeps it.
    chromiumSandbox: process.getuid?.() !== 0,
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(url);
  await page.locator("input[type=password]").fill(password);
  await page.keyboard.press("Enter");
  await page.getByRole("treeitem").first().waitFor({ timeout: 90_000 });
  page.setDefaultTimeout(20_000);
  return { browser, page };
}
