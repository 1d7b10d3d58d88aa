//! Drives Chromium through its DevTools protocol, over a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use base64::prelude::*;
use serde_json::{Value, json};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(60);

pub struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    folder: TempDir,
}

impl Browser {
    pub fn open(page: &Path, width: u32) -> Self {
        let folder = TempDir::new().unwrap();
        let mut command = Command::new("sh");
        // Chromium reads commands from descriptor 3, and replies on 4.
        command.args([
            "-c",
            r#"exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1"#,
            "sh",
            "--headless",
            "--remote-debugging-pipe",
        ]);
        command.args([
            "--disable-gpu",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
        ]);
        command.args(["--disable-sync", "--disable-quic"]);
        command.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
        // Chromium does not start as root with its sandbox.
        command.args((folder.path().metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Self { process, replies, session: None, calls: 0, folder };
        browser
            .call("Browser.setDownloadBehavior", json!({ "behavior": "allow", "downloadPath": browser.downloads() }));
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }))["targetId"].take();
        browser.session = Some(
            browser.call("Target.attachToTarget", json!({ "targetId": target, "flatten": true }))["sessionId"].take(),
        );
        browser.call("Runtime.enable", json!({}));
        browser.call(
            "Emulation.setDeviceMetricsOverride",
            json!({ "width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false }),
        );
        browser.call("Page.navigate", json!({ "url": format!("file://{}", page.display()) }));
        browser.wait_for("document.querySelector('#save, .sticker')");
        browser
    }

    /// Panics if a script of the page throws meanwhile.
    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut message = json!({ "id": self.calls, "method": method, "params": parameters });
        self.session.iter().for_each(|session| message["sessionId"] = session.clone());
        write!(self.process.stdin.as_ref().unwrap(), "{message}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium has ended, or is not installed");
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            assert!(reply["method"] != "Runtime.exceptionThrown" && reply["error"].is_null(), "{reply:#}");
            if reply["id"] == self.calls {
                return reply["result"].take();
            }
        }
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        let mut reply = self
            .call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true, "awaitPromise": true }));
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply:#}");
        reply["result"]["value"].take()
    }

    /// How many pages the page takes in print.
    pub fn printed_pages(&mut self) -> usize {
        let reply = self.call("Page.printToPDF", json!({ "preferCSSPageSize": true }));
        let pdf = BASE64_STANDARD.decode(reply["data"].as_str().unwrap()).unwrap();
        String::from_utf8_lossy(&pdf).matches("/Type /Page\n").count()
    }

    pub fn wait_for(&mut self, condition: &str) {
        let start = Instant::now();
        while self.evaluate(&format!("Boolean({condition})")) != true {
            assert!(start.elapsed() < PATIENCE, "never came true: {condition}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// Clicks the first element of this selector that holds the text.
    pub fn click(&mut self, selector: &str, text: &str) {
        self.click_at(selector, text, "() => [0, 0]");
    }

    /// `offset` is a script's function from the element's box to the pixels right of and below its middle.
    pub fn click_at(&mut self, selector: &str, text: &str, offset: &str) {
        let [selector, text] = [selector, text].map(Value::from);
        let found =
            format!("[...document.querySelectorAll({selector})].find((own) => own.textContent.includes({text}))");
        self.wait_for(&found);
        let place = self.evaluate(&format!(
            "(async (found) => {{
                found.scrollIntoView({{ block: 'center' }});
                for (const _ of [0, 1]) await new Promise(requestAnimationFrame);
                const box = found.getBoundingClientRect();
                const [right, down] = ({offset})(box);
                return [box.left + box.width / 2 + right, box.top + box.height / 2 + down];
            }})({found})"
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            self.call(
                "Input.dispatchMouseEvent",
                json!({ "type": kind, "x": place[0], "y": place[1], "button": "left", "clickCount": 1 }),
            );
        }
    }

    /// Each letter is a key. A tab, a line feed and `↓` stand for Tab, Enter and the down arrow.
    pub fn press(&mut self, keys: &str) {
        for letter in keys.chars() {
            let (key, code, text) = match letter {
                '\t' => ("Tab".into(), 9, String::new()),
                '\n' => ("Enter".into(), 13, "\r".into()),
                '↓' => ("ArrowDown".into(), 40, String::new()),
                _ => (letter.to_string(), 0, letter.to_string()),
            };
            self.call(
                "Input.dispatchKeyEvent",
                json!({ "type": "keyDown", "key": key, "text": text, "windowsVirtualKeyCode": code }),
            );
            self.call("Input.dispatchKeyEvent", json!({ "type": "keyUp", "key": key, "windowsVirtualKeyCode": code }));
        }
    }

    /// Presses the button that saves, and moves the file into `folder`.
    pub fn save_into(&mut self, folder: &Path) {
        self.click("#save", "");
        let start = Instant::now();
        loop {
            let mut files = self.downloads().read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
            let is_whole = |file: &PathBuf| {
                file.extension().is_some_and(|ending| ending == "toml")
                    && file.metadata().is_ok_and(|own| own.len() > 0)
            };
            if let Some(file) = files.find(is_whole) {
                std::fs::copy(&file, folder.join(file.file_name().unwrap())).unwrap();
                return;
            }
            assert!(start.elapsed() < PATIENCE, "nothing was saved");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    fn downloads(&self) -> PathBuf {
        self.folder.path().join("downloads")
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium ends when its pipe is closed.
        drop(self.process.stdin.take());
        self.process.wait().ok();
    }
}
