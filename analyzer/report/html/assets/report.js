// The page is complete without this script. It adds the filter, keeps it and the open result in the
// address ("#r3-step-2?verdict=fail"), and opens what a link points to and what is printed.
"use strict";

(function () {
    const FIELDS = ["health", "verdict", "procedure", "device", "text"];
    const form = document.getElementById("filter");
    const notice = document.getElementById("filtered");
    const opener = document.getElementById("open-all");
    const lists = Array.from(document.querySelectorAll(".list"), (section) => ({
        section,
        batches: Array.from(section.querySelector(".results").children),
    }));
    const controls = form ? FIELDS.map((name) => form.elements[name]) : [];
    const texts = new Map();
    let target = null; // the element that the address names
    let unfolded = null; // what "Open all" opened
    let printed = []; // what printing opened

    // The filter

    function searchable(result) {
        if (!texts.has(result)) {
            const parts = Array.from(result.querySelectorAll(".line, .outcome, .about"));
            texts.set(result, parts.map((part) => part.textContent).join(" ").toLowerCase());
        }
        return texts.get(result);
    }

    function setHidden(element, hidden) {
        if (element.hidden !== hidden) {
            element.hidden = hidden;
        }
    }

    // A row lists its results as "0 fail new,1 pass": the procedure's key, then the verdict.
    function matcher() {
        const [health, verdict, procedure, device, text] = controls;
        const keyOf = (select) => select.selectedOptions[0].dataset.key;
        const wanted = [verdict.value, keyOf(procedure)].filter(Boolean);
        const [healthName, deviceKey] = [health.value, keyOf(device)];
        const words = text.value.toLowerCase().split(/\s+/).filter(Boolean);
        return (row) =>
            (!healthName || row.dataset.health === healthName) &&
            (!deviceKey || row.dataset.device === deviceKey) &&
            (!wanted.length || row.dataset.results.split(",").some(
                (keys) => wanted.every((key) => keys.split(" ").includes(key)))) &&
            words.every((word) => searchable(row).includes(word));
    }

    function filterBatch(batch, matches) {
        let shown = 0;
        for (const row of batch.children) {
            setHidden(row, !matches(row));
            shown += row.hidden ? 0 : 1;
        }
        setHidden(batch, !shown);
        batch.style.setProperty("--rows", shown);
        return shown;
    }

    function describeControl(control) {
        const shown = control.name === "verdict" || control.name === "health"
            ? control.selectedOptions[0].text : `"${control.value}"`;
        return `${control.name} ${shown}`;
    }

    function applyFilter() {
        if (!form) {
            return;
        }
        const matches = matcher();
        const active = controls.filter((control) => control.value.trim());
        let shown = 0;
        let total = 0;
        for (const { section, batches } of lists) {
            const count = batches.reduce((sum, batch) => sum + filterBatch(batch, matches), 0);
            const all = section.dataset.count;
            section.querySelector("h2 span").textContent =
                active.length ? `${count} of ${all}` : all;
            setHidden(section, !count);
            shown += count;
            total += Number(all);
        }
        notice.hidden = !active.length;
        notice.textContent =
            `A filter is on: ${active.map(describeControl).join(", ")}. ` +
            `It shows ${shown} of ${total}.`;
    }

    // What is open

    function openEverything() {
        const closed = Array.from(document.querySelectorAll("details:not([open])"))
            .filter((part) => !part.closest("[hidden]"));
        closed.forEach((part) => { part.open = true; });
        return closed;
    }

    function setUnfolded(wanted) {
        if (wanted) {
            unfolded = (unfolded || []).concat(openEverything());
        } else if (unfolded) {
            unfolded.forEach((part) => { part.open = false; });
            unfolded = null;
        }
        if (opener) {
            opener.textContent = wanted ? "Close all" : "Open all";
        }
    }

    // The only call of the worst list, or else the only one whose verdict fails the job.
    function openTheAnswer() {
        const worst = document.querySelector(".list:not([hidden])");
        const answer = [
            worst ? worst.querySelectorAll(".result:not([hidden])") : [],
            document.querySelectorAll(".result[data-results*=new]:not([hidden])"),
        ].find((rows) => rows.length === 1);
        if (answer) {
            answer[0].open = true;
        }
    }

    function aimAt(element) {
        if (target) {
            target.classList.remove("aimed");
        }
        target = element;
        if (target) {
            target.classList.add("aimed");
        }
    }

    function reveal() {
        const nearest = target.closest("details");
        for (let part = nearest; part; part = part.parentElement.closest("details")) {
            part.open = true;
        }
        if (nearest && !target.matches(".rung")) {
            nearest.firstElementChild.focus({ preventScroll: true });
        }
        // Batches get their true height only once they are in view, which moves the target.
        const aimed = target;
        const scroll = (frames) => {
            if (aimed === target) {
                aimed.scrollIntoView();
            }
            if (frames) {
                requestAnimationFrame(() => scroll(frames - 1));
            }
        };
        scroll(aimed.closest(".batch") ? 3 : 0);
    }

    // The address

    function writeAddress(remember) {
        const query = new URLSearchParams(
            controls.filter((control) => control.value).map(({ name, value }) => [name, value]));
        if (unfolded) {
            query.set("open", "all");
        }
        const hash = `#${target ? target.id : ""}${query.toString() ? "?" : ""}${query}`;
        if (hash !== (location.hash || "#")) {
            history[remember ? "pushState" : "replaceState"](null, "", hash);
        }
    }

    function follow(element) {
        aimAt(element);
        if (target.closest("[hidden]")) {
            form.reset();
            applyFilter();
        }
        reveal();
    }

    function readAddress() {
        const [, name, rest] = /^#?([^?]*)\??(.*)$/.exec(location.hash);
        const query = new URLSearchParams(rest);
        for (const control of controls) {
            control.value = query.get(control.name) || "";
            if (control.selectedIndex === -1) {
                control.value = "";
            }
        }
        applyFilter();
        setUnfolded(query.has("open"));
        const element = document.getElementById(name);
        if (element) {
            follow(element);
            writeAddress(false);
        } else {
            aimAt(null);
            openTheAnswer();
            scrollTo(0, history.state || 0);
        }
    }

    function onFilter(event) {
        history.replaceState(scrollY, "");
        applyFilter();
        setUnfolded(Boolean(unfolded));
        if (target && target.closest("[hidden]")) {
            aimAt(null);
        }
        // Back undoes a choice, and not each letter of a text.
        writeAddress(event.target.name !== "text");
    }

    function onClick(event) {
        const link = event.target.closest("a[href^='#']");
        const linked = link && document.getElementById(link.getAttribute("href").slice(1));
        const summary = event.target.closest(".result summary");
        if (linked && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
            event.preventDefault();
            history.replaceState(scrollY, "");
            follow(linked);
            writeAddress(true);
        } else if (summary && !summary.parentElement.matches(".others")) {
            // It opens or closes after this.
            const part = summary.parentElement;
            if (!part.open) {
                aimAt(part.id ? part : part.querySelector(".panel"));
            } else if (part.contains(target)) {
                aimAt(part.parentElement.closest(".result"));
            }
            writeAddress(false);
        }
    }

    document.body.classList.add("scripted");
    if (form) {
        form.hidden = false;
        form.addEventListener("input", onFilter);
        form.addEventListener("change", onFilter);
        form.addEventListener("submit", (event) => event.preventDefault());
        opener.addEventListener("click", () => {
            setUnfolded(!unfolded);
            writeAddress(false);
        });
    }
    document.addEventListener("click", onClick);
    window.addEventListener("hashchange", readAddress);
    window.addEventListener("beforeprint", () => { printed = printed.concat(openEverything()); });
    window.addEventListener("afterprint", () => {
        printed.splice(0).forEach((part) => { part.open = false; });
    });
    // A browser's own memory of the scroll position is of a page with other parts open.
    history.scrollRestoration = "manual";
    window.addEventListener("pageshow", readAddress);
})();
