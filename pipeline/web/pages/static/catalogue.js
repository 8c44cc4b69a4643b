// Suggestions as one types, single keys in the queue of duplicates, and a guard on Back. Every page works without.

const PAUSE_MS = 120;

function element(tag, properties, attributes = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// A chosen suggestion opens its page, or else becomes the input's value.
function suggesting(input, number) {
  const list = element("ul", { id: `suggestions-${number}`, className: "suggestions", hidden: true },
    { role: "listbox", "aria-label": "Suggestions" });
  let hits = [], active = -1, timer, request;
  input.after(list);
  input.autocomplete = "off";
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);

  function activate(place) {
    active = place;
    [...list.children].forEach((option, at) => option.setAttribute("aria-selected", at === place));
    if (place < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[place].id);
    if (hits.length) (list.children[place] ?? input).scrollIntoView({ block: "nearest" });
  }

  function show(found) {
    hits = found;
    list.replaceChildren(...hits.map((hit, at) => {
      const option = element("li", { id: `${list.id}-${at}`, title: hit.name }, { role: "option" });
      const about = [hit.type, hit.type === "Author" ? "" : hit.authors[0], hit.type === "Work" ? "" : hit.disambiguation];
      option.append(element("span", { textContent: hit.name }), element("small", { textContent: about.filter(Boolean).join(" · ") }));
      option.addEventListener("mousedown", (event) => { event.preventDefault(); choose(hit); });
      return option;
    }));
    list.hidden = !hits.length;
    input.setAttribute("aria-expanded", hits.length > 0);
    activate(-1);
  }

  function close() {
    clearTimeout(timer);
    request?.abort();
    show([]);
  }

  function choose(hit) {
    close();
    if (input.dataset.open) location.assign(input.dataset.open + hit.bbid);
    else input.value = hit.bbid;
  }

  async function ask() {
    const address = new URL(input.dataset.suggest, location.href);
    address.searchParams.set("q", input.value);
    address.searchParams.set("limit", 8);
    request?.abort();
    request = new AbortController();
    try {
      show((await (await fetch(address, { signal: request.signal })).json()).results ?? []);
    } catch (error) {
      if (error.name !== "AbortError") show([]);
    }
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    activate(-1);
    if (input.value.trim().length < 2) close();
    else timer = setTimeout(ask, PAUSE_MS);
  });
  input.addEventListener("blur", close);
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!hits.length || event.isComposing) return;
    if (step) activate(((active + 1 + step + hits.length + 1) % (hits.length + 1)) - 1);
    else if (event.key === "Enter" && active >= 0) choose(hits[active]);
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
  show([]);
}

document.querySelectorAll("input[data-suggest]").forEach(suggesting);

document.addEventListener("keydown", (event) => {
  const isTyping = event.target.closest("input, textarea, select");
  if (isTyping || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  const controls = [...document.querySelectorAll("[aria-keyshortcuts]")];
  controls.find((control) => control.getAttribute("aria-keyshortcuts") === event.key.toUpperCase())?.click();
});

// Back can bring a page out of the browser's memory after its login has ended. It stays hidden until the server has
// named the same user, and is not simply loaded again, which would lose what an editor has typed.
const userOf = (page) => page.querySelector(".masthead .who")?.textContent;

if (userOf(document)) {
  addEventListener("pagehide", () => { document.body.style.display = "none"; });
  addEventListener("pageshow", async (event) => {
    if (!event.persisted) return;
    const text = await fetch(location.href).then((answer) => answer.text(), () => "");
    if (userOf(new DOMParser().parseFromString(text, "text/html")) === userOf(document)) document.body.style.display = "";
    else location.reload();
  });
}
