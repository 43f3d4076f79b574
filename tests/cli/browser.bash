# Drives a page in headless Chromium, with real mouse and key events, through the DevTools protocol
# on a pair of pipes. Source it after lib.bash. CHROMIUM names another binary.

# cdp METHOD PARAMETERS: prints the result. Errors in the page's script go to the file page-errors.
cdp() {
    local message
    printf '{"id":1,"method":"%s","params":%s%s}\0' "$1" "$2" "${session:-}" >&"$to_browser"
    while IFS= read -r -d '' -t 120 -u "$from_browser" message; do
        case $message in
        '{"id":1,"result"'*) printf '%s\n' "$message" && return ;;
        '{"id":1,'*) fail "$1: $message" ;;
        *'"Runtime.exceptionThrown"'* | *'"Log.entryAdded"'*) echo "$message" >>page-errors ;;
        esac
    done
    fail "Chromium did not answer $1: $(tail -n 5 browser.log)"
}

stop_browser() {
    printf '{"id":2,"method":"Browser.close"}\0' >&"$to_browser"
    wait "$browser" || true
}

start_browser() {
    local program=${CHROMIUM:-chromium} target
    local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
        --disable-background-networking --disable-component-update --remote-debugging-pipe
        '--window-size=1400,900' "--user-data-dir=$PWD/profile")
    command -v "$program" >/dev/null || skip "no $program on the PATH"
    ((EUID != 0)) || flags+=(--no-sandbox)
    mkfifo commands replies
    "$program" "${flags[@]}" 3<commands 4>replies >browser.log 2>&1 &
    browser=$!
    exec {to_browser}>commands {from_browser}<replies
    trap stop_browser EXIT
    target=$(cdp Target.createTarget '{"url":"about:blank"}' | jq .result.targetId)
    session=,\"sessionId\":$(cdp Target.attachToTarget "{\"targetId\":$target,\"flatten\":true}" |
        jq .result.sessionId)
    cdp Runtime.enable {} >/dev/null
    cdp Log.enable {} >/dev/null
}

# js EXPRESSION: prints its value. It fails if the page has met an error or tried to load anything.
js() {
    cdp Runtime.evaluate "$(jq -nc --arg code "$1" \
        '{expression: $code, returnByValue: true, awaitPromise: true}')" >reply
    [[ ! -s page-errors ]] || fail "the page reported: $(head -c 2000 page-errors)"
    jq -r '.result | if .exceptionDetails then error(.result.description) else .result.value end' reply
}

open_page() {
    [[ -n ${browser:-} ]] || start_browser
    cdp Page.navigate "$(jq -nc --arg url "file://$PWD/$1" '{url: $url}')" >/dev/null
    js 'new Promise((done) => document.readyState === "complete" ? done() : onload = () => done())' \
        >/dev/null
}

# resize WIDTH HEIGHT: of the page itself, in pixels.
resize() {
    cdp Emulation.setDeviceMetricsOverride \
        "{\"width\":$1,\"height\":$2,\"deviceScaleFactor\":1,\"mobile\":false}" >/dev/null
}

# Selectors hold no backquote.
count() { js "document.querySelectorAll(\`$1\`).length"; }
text_of() { js "[...document.querySelectorAll(\`$1\`)].map((e) => e.textContent).join('|')"; }

# Clicks the middle of the first element that a selector finds.
click() {
    local place type
    place=$(js "{ const target = document.querySelector(\`$1\`);
        target.scrollIntoView({block: 'nearest'});
        const box = target.getClientRects()[0];
        \`\"x\":\${box.x + box.width / 2},\"y\":\${box.y + box.height / 2}\` }")
    for type in mousePressed mouseReleased; do
        cdp Input.dispatchMouseEvent \
            "{\"type\":\"$type\",$place,\"button\":\"left\",\"clickCount\":1}" >/dev/null
    done
}

press() {
    local type
    for type in keyDown keyUp; do
        cdp Input.dispatchKeyEvent "{\"type\":\"$type\",\"key\":\"$1\"}" >/dev/null
    done
}
