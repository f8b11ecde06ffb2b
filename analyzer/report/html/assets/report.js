// The page is complete without this script. It adds the filter, opens the only failure, and opens
// what a link points to in browsers that do not do so themselves.
"use strict";

(function () {
    const form = document.getElementById("filter");
    const lists = Array.from(document.querySelectorAll(".list"), (section) => ({
        section,
        batches: Array.from(section.querySelector(".results").children),
    }));
    const texts = new Map();

    function searchable(result) {
        if (!texts.has(result)) {
            const parts = result.matches("details")
                ? [result.firstElementChild, result.querySelector(".about")]
                : [result];
            texts.set(result, parts.map((part) => part.textContent).join(" ").toLowerCase());
        }
        return texts.get(result);
    }

    function setHidden(element, hidden) {
        if (element.hidden !== hidden) {
            element.hidden = hidden;
        }
    }

    function applyFilter() {
        const [verdict, procedure, device, text] = ["verdict", "procedure", "device", "text"]
            .map((name) => form.elements[name].value);
        const words = text.toLowerCase().split(/\s+/).filter(Boolean);
        const matches = (result) =>
            (!procedure || result.dataset.procedure === procedure) &&
            (!device || result.dataset.device === device) &&
            words.every((word) => searchable(result).includes(word));
        let shown = 0;
        let total = 0;
        for (const { section, batches } of lists) {
            const wanted = !verdict || section.dataset.verdict === verdict;
            const beforeList = shown;
            for (const batch of batches) {
                const beforeBatch = shown;
                total += batch.childElementCount;
                for (const result of wanted ? batch.children : []) {
                    const match = matches(result);
                    setHidden(result, !match);
                    shown += match ? 1 : 0;
                }
                setHidden(batch, shown === beforeBatch);
                batch.style.setProperty("--rows", shown - beforeBatch);
            }
            setHidden(section, shown === beforeList);
        }
        const filtered = verdict || procedure || device || words.length;
        form.querySelector("output").value = filtered ? `${shown} of ${total} results match` : "";
    }

    function reveal() {
        const target = document.getElementById(location.hash.slice(1));
        if (!target) {
            return false;
        }
        if (target.closest("[hidden]")) {
            form.reset();
            applyFilter();
        }
        const nearest = target.closest("details");
        for (let part = nearest; part; part = part.parentElement.closest("details")) {
            part.open = true;
        }
        target.scrollIntoView();
        if (nearest) {
            nearest.firstElementChild.focus({ preventScroll: true });
        }
        return true;
    }

    function openTheAnswer() {
        const first = lists.length ? lists[0].batches[0].children : [];
        if (first.length === 1) {
            first[0].open = true;
        }
    }

    if (form) {
        form.hidden = false;
        form.addEventListener("input", applyFilter);
        form.addEventListener("change", applyFilter);
        form.addEventListener("submit", (event) => event.preventDefault());
    }
    window.addEventListener("hashchange", reveal);
    document.addEventListener("click", (event) => {
        // A link to the current address fires no hashchange.
        const link = event.target.closest("a");
        if (link && link.getAttribute("href") === location.hash) {
            reveal();
        }
    });
    if (!reveal()) {
        openTheAnswer();
    }
})();
