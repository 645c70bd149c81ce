//! Headless Chromium, driven through a `chromedriver` that this starts on a port of its choosing.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// WebDriver's name for the field that identifies an element.
const ELEMENT: &str = "element-6066-11e4-a52e-4f735466cecf";

pub(crate) struct Chromium {
    driver: Child,
    /// Kept open, or the driver would die of a closed pipe.
    _messages: BufReader<ChildStdout>,
    port: u16,
    session: String,
    profile: TempDir,
}

impl Chromium {
    /// Opens a file in a window of this width, with no GPU and no way to a network.
    pub(crate) fn open(page: &Path, width: u32) -> Chromium {
        let started = Command::new("chromedriver").arg("--port=0").stdout(Stdio::piped()).spawn();
        let mut driver = started.expect("chromedriver is on the PATH");
        let mut messages = BufReader::new(driver.stdout.take().unwrap());
        let port_in = |line: String| {
            line.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok()
        };
        let port = messages
            .by_ref()
            .lines()
            .map_while(Result::ok)
            .find_map(port_in)
            .expect("chromedriver starts");
        let profile = tempfile::tempdir().unwrap();
        let mut this =
            Chromium { driver, _messages: messages, port, session: String::new(), profile };

        let flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-back-forward-cache \
                     disable-component-update disable-sync disable-dev-shm-usage";
        let mut flags: Vec<String> = flags.split_whitespace().map(String::from).collect();
        flags.push("host-resolver-rules=MAP * ~NOTFOUND".into());
        flags.push(format!("user-data-dir={}", this.profile.path().display()));
        // Chromium refuses to run as root with its sandbox.
        if this.profile.path().metadata().unwrap().uid() == 0 {
            flags.push("no-sandbox".into());
        }
        let wishes =
            json!({"goog:chromeOptions": {"args": flags}, "goog:loggingPrefs": {"browser": "ALL"}});
        let session = this.post("", json!({"capabilities": {"alwaysMatch": wishes}}));
        this.session = format!("/{}", session["sessionId"].as_str().unwrap());
        let size =
            json!({"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": width < 600});
        this.devtools("Emulation.setDeviceMetricsOverride", size);
        this.post("/url", json!({"url": format!("file://{}", page.display())}));
        this
    }

    /// The value of a JavaScript expression, in which `$` finds an element and `$$` all of them.
    pub(crate) fn value(&self, expression: &str) -> Value {
        let script = format!(
            "const $ = (selector, root = document) => root.querySelector(selector);
             const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];
             return {expression}"
        );
        self.post("/execute/sync", json!({"script": script, "args": []}))
    }

    pub(crate) fn text(&self, selector: &str) -> String {
        self.value(&format!("$({selector:?}).textContent")).as_str().unwrap().into()
    }

    /// The words of each such element, with single spaces between them.
    pub(crate) fn texts(&self, selector: &str) -> Vec<String> {
        let words = "(own) => own.textContent.trim().replace(/\\s+/g, ' ')";
        serde_json::from_value(self.value(&format!("$$({selector:?}).map({words})"))).unwrap()
    }

    pub(crate) fn numbers(&self, expression: &str) -> Vec<f64> {
        serde_json::from_value(self.value(expression)).unwrap()
    }

    /// Waits until the middle of an element is on the screen, and under nothing else.
    #[track_caller]
    pub(crate) fn wait_to_see(&self, selector: &str) {
        self.wait_until(&format!(
            "((own, {{ x, y, width, height }} = own.getBoundingClientRect()) =>
                own.contains(document.elementFromPoint(x + width / 2, y + height / 2)))($({selector:?}))"
        ));
    }

    #[track_caller]
    pub(crate) fn wait_until(&self, condition: &str) {
        for _ in 0..1200 {
            if self.value(condition) == true {
                return;
            }
            sleep(Duration::from_millis(50));
        }
        panic!("still not so after a minute: {condition}\n{:?}", self.console());
    }

    pub(crate) fn click(&self, selector: &str) {
        self.centre(selector);
        self.post(&format!("/element/{}/click", self.find(selector)), json!({}));
    }

    pub(crate) fn press(&self, selector: &str, keys: &str) {
        self.post(&format!("/element/{}/value", self.find(selector)), json!({"text": keys}));
    }

    /// Presses the mouse on the middle of an element, and lets go this many pixels to the right.
    pub(crate) fn drag(&self, selector: &str, distance: i32) {
        self.drag_along(selector, [0, 0], &[distance]);
    }

    /// Presses so many pixels right of and below the middle, and moves right by each of `steps`.
    pub(crate) fn drag_along(&self, selector: &str, [x, y]: [i32; 2], steps: &[i32]) {
        self.centre(selector);
        let start = [
            json!({"type": "pointerMove", "origin": {ELEMENT: self.find(selector)}, "x": x, "y": y}),
            json!({"type": "pointerDown", "button": 0}),
        ];
        let step = |x: &i32| json!({"type": "pointerMove", "origin": "pointer", "x": x, "y": 0});
        let end = json!({"type": "pointerUp", "button": 0});
        let all = Vec::from_iter(start.into_iter().chain(steps.iter().map(step)).chain([end]));
        self.post(
            "/actions",
            json!({"actions": [{"type": "pointer", "id": "mouse", "actions": all}]}),
        );
    }

    /// Goes to another file, and presses Back.
    pub(crate) fn leave_and_return(&self, other: &Path) {
        self.post("/url", json!({"url": format!("file://{}", other.display())}));
        self.post("/back", json!({}));
    }

    /// The page as it is printed on A4.
    pub(crate) fn pdf(&self) -> Vec<u8> {
        let answer =
            self.devtools("Page.printToPDF", json!({"paperWidth": 8.27, "paperHeight": 11.69}));
        let digits = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        let sixes = answer["data"]
            .as_str()
            .unwrap()
            .bytes()
            .filter_map(|own| digits.iter().position(|&digit| digit == own));
        let bytes = |four: &[usize]| {
            let bits =
                four.iter().fold(0, |bits, &six| bits << 6 | six as u32) << (6 * (4 - four.len()));
            bits.to_be_bytes()[1..four.len()].to_vec()
        };
        Vec::from_iter(sixes).chunks(4).flat_map(bytes).collect()
    }

    /// Brings an element clear of the menu and the finder, unless it is in one of them.
    fn centre(&self, selector: &str) {
        let scroll = "scrollIntoView({ block: 'center', inline: 'center' })";
        self.value(&format!(
            "!!($({selector:?}).closest('nav, #finder') || $({selector:?}).{scroll})"
        ));
    }

    pub(crate) fn devtools(&self, command: &str, parameters: Value) -> Value {
        self.post("/goog/cdp/execute", json!({"cmd": command, "params": parameters}))
    }

    /// What was written to the console since this was last asked.
    pub(crate) fn console(&self) -> Vec<Value> {
        self.post("/se/log", json!({"type": "browser"})).as_array().unwrap().clone()
    }

    fn find(&self, selector: &str) -> String {
        let found = self.post("/element", json!({"using": "css selector", "value": selector}));
        found[ELEMENT].as_str().unwrap().into()
    }

    fn post(&self, path: &str, body: Value) -> Value {
        let answer = self.request("POST", path, &body.to_string()).expect("chromedriver answers");
        assert!(answer.get("error").is_none(), "{path} {body}: {}", answer["message"]);
        answer
    }

    fn request(&self, method: &str, path: &str, body: &str) -> Option<Value> {
        let mut stream = BufReader::new(TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).ok()?);
        let head = format!("{method} /session{}{path} HTTP/1.1\r\nHost: localhost", self.session);
        let request = format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        stream.get_mut().write_all(request.as_bytes()).ok()?;
        let headers =
            stream.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty());
        let length =
            |line: String| line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok();
        let length = headers.filter_map(length).last()?;
        Some(serde_json::from_reader::<_, Value>(stream.take(length)).ok()?["value"].take())
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        self.request("DELETE", "", "");
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
