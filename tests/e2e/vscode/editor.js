// What a user does and sees in VS Code. Steps are written in these terms, and the selectors stay here.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const PATIENCE_MS = 60_000;

/** Repeats a check until it stops throwing, since the editor answers in its own time. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

export class Editor {
  constructor(page, folder, screenshots) {
    this.page = page;
    this.folder = folder;
    this.screenshots = screenshots;
    this.group = page.locator(".editor-group-container").first();
    this.squiggle = this.group.locator(".squiggly-error").first();
  }

  /** Types into the quick-open box, and takes the row that has the given text. */
  async pick(query, rowText) {
    const row = this.page.locator(".quick-input-list .monaco-list-row", { hasText: rowText }).first();
    // Opened afresh each time: the list does not gain commands that arrive while it shows.
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(query, { timeout: 2000 });
      await row.click({ timeout: 3000 });
    });
  }

  command(title) {
    return this.pick(`>${title}`, title);
  }

  async open(file) {
    await this.pick(file, path.basename(file));
    await this.expectActiveFile(path.basename(file));
    await this.group.locator(".view-line").first().waitFor();
    this.source = fs.readFileSync(path.join(this.folder, file), "utf8");
  }

  /** Puts the cursor where `text` first starts in the file as it was opened. */
  async moveTo(text) {
    assert.ok(this.source.includes(text), `the fixture has no ${text}`);
    const before = this.source.slice(0, this.source.indexOf(text)).split("\n");
    await this.pick(`:${before.length}:${before.at(-1).length + 1}`, `line ${before.length}`);
  }

  async select(text) {
    await this.moveTo(text);
    for (let count = 0; count < text.length; count++) await this.press("Shift+ArrowRight");
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  type(text, options) {
    return this.page.keyboard.type(text, options);
  }

  /** Key by key, as a quick typist would. */
  typeSlowly(text) {
    return this.type(text, { delay: 120 });
  }

  /** Waits for an element that shows the text, which is a string or a pattern. */
  async see(selector, text) {
    const element = this.page.locator(selector, { hasText: text }).filter({ visible: true }).first();
    await element.waitFor();
    return element;
  }

  /** `place` puts the cursor or the selection, anew for each try. */
  async expectHover(text, place) {
    const hover = this.page.locator(".monaco-hover", { hasText: text }).filter({ visible: true }).first();
    // Asked again until it shows: a hover asked for while the server starts stays empty.
    await eventually(async () => {
      await place();
      await this.command("Show or Focus Hover");
      await hover.waitFor({ timeout: 5000 }).catch(async (error) => {
        await this.press("Escape");
        await this.press("Control+1");
        throw error;
      });
    });
  }

  /** Waits until the server serves the open file, by its hover on a name that has a type. */
  async awaitServer(name) {
    await this.expectHover(/ : /, () => this.moveTo(name));
    await this.press("Escape");
  }

  expectActiveFile(name) {
    return this.group.locator(".tab.active", { hasText: name }).waitFor();
  }

  expectCursorLine(line) {
    return this.see("#status\\.editor\\.selection", `Ln ${line},`);
  }

  expectLanguage(name) {
    return eventually(async () => {
      assert.equal((await this.page.locator("#status\\.editor\\.mode").innerText()).trim(), name);
    });
  }

  /** The language status shows while the pointer is on it. */
  async expectStatus(text) {
    await eventually(async () => {
      await this.page.mouse.move(400, 300);
      await this.page.locator("#status\\.languageStatus").click({ timeout: 3000 });
      await this.page.locator(".hover-language-status", { hasText: text }).first().waitFor({ timeout: 3000 });
    });
  }

  /** Matches a line as drawn, so with its inlay hints. */
  expectLine(pattern) {
    return eventually(async () => {
      // The editor reuses its rows, so their order in the page says nothing.
      const lines = await this.group.locator(".view-line").evaluateAll((rows) =>
        rows.sort((a, b) => a.offsetTop - b.offsetTop).map((row) => row.textContent),
      );
      assert.match(lines.join("\n").replace(/[\u00a0\u200a]/g, " "), pattern);
    });
  }

  async colourOf(token) {
    const span = this.group.locator(".view-line > span > span", { hasText: token }).first();
    return span.evaluate((element) => element.ownerDocument.defaultView.getComputedStyle(element).color);
  }

  /** Waits until the Problems view lists errors in just these files. */
  async expectProblemsIn(...names) {
    await this.command("Problems: Focus on Problems View");
    const files = this.page.locator(".markers-panel .monaco-list-row[aria-level='1'] .label-name");
    await eventually(async () => assert.deepEqual(await files.allInnerTexts(), names));
  }

  clickInSideBar(button) {
    return this.page.locator(`.part.sidebar .action-label[aria-label^="${button}"]`).filter({ visible: true }).first().click();
  }

  /** Waits until the test explorer shows a test in that state. */
  expectTest(name, state) {
    return this.page.locator(`.test-explorer .monaco-list-row[aria-label*="${name} (${state})"]`).first().waitFor();
  }

  notification(text) {
    return this.see(".notification-toast", text);
  }

  /** The body of the page in the open webview, which sits two frames deep. */
  webviewBody() {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame").locator("body");
  }

  /** Writes a file behind the editor's back. */
  write(file, text, options) {
    fs.mkdirSync(path.dirname(path.join(this.folder, file)), { recursive: true });
    fs.writeFileSync(path.join(this.folder, file), text, options);
  }

  remove(file) {
    fs.rmSync(path.join(this.folder, file), { recursive: true });
  }

  /** Replaces the workspace's settings. */
  configure(settings) {
    this.write(".vscode/settings.json", JSON.stringify(settings));
  }

  async grantTrust() {
    if (this.isTrusted) return;
    const restricted = await this.see(".statusbar-item", "Restricted Mode");
    await restricted.click();
    await this.page.getByRole("button", { name: /^Trust/ }).first().click();
    await restricted.waitFor({ state: "hidden" });
    await this.press("Escape");
    this.isTrusted = true;
  }

  screenshot(name) {
    const file = `${name.toLowerCase().replace(/[^a-z0-9]+/g, "-")}.png`;
    return this.page.screenshot({ path: path.join(this.screenshots, file) });
  }

  /** Drops unsaved edits, editors, messages and settings, so that no step depends on another. */
  async reset() {
    await this.press("Escape");
    this.configure({});
    if (await this.page.locator(".notification-toast").count()) await this.command("Notifications: Clear All Notifications");
    if (await this.page.locator(".part.panel").isVisible()) await this.command("View: Toggle Panel Visibility");
    const tabs = this.page.locator(".tabs-container .tab");
    await eventually(async () => {
      if ((await tabs.count()) > 0) await this.command("View: Revert and Close Editor");
      assert.equal(await tabs.count(), 0);
    });
  }
}
