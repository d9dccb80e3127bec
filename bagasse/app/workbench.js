// The little that must happen in the browser: the address, uploads, and keys.

function deskAddress(key) {
  const address = new URL(location.href);
  address.searchParams.set("desk", key);
  return address;
}

function keepDesk(key) {
  history.replaceState(null, "", deskAddress(key)); // so that a reload comes back to it
}

function openDesk(key) {
  location.assign(deskAddress(key));
}

function show(markups) {
  for (const [id, markup] of Object.entries(markups)) {
    const element = getHtmlElement(id);
    if (element) element.innerHTML = markup;
  }
}

// But a list of places does not take the caret from a field that is being typed in.
function focusOn(id) {
  setTimeout(() => {
    const element = getHtmlElement(id);
    if (element?.tagName !== "SELECT" || !document.activeElement?.matches(".panel input")) element?.focus();
  });
}

function reveal(id, block = "start") {
  setTimeout(() => getHtmlElement(id)?.scrollIntoView({ block, behavior: "smooth" }), 50);
}

// Each file goes to the server, which answers with a key. `emit` gets the keys, or why there are none.
async function sendFiles(input, megabytes, emit) {
  const files = [...input.files], keys = [];
  try {
    for (const file of files) {
      if (file.size > megabytes * 2 ** 20) throw new Error(`${file.name} is over the limit of ${megabytes} MB.`);
      const answer = await fetch(`/upload?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file });
      if (!answer.ok) throw new Error(await answer.text());
      keys.push(await answer.text());
    }
    if (keys.length) emit({ keys });
  } catch (error) {
    emit({ error: error.message });
  }
  input.value = "";
}

function typed({ type, target }, emit) {
  if (target.tagName === "INPUT") emit({ type, id: target.id, name: target.dataset.input, text: target.value });
}

// For a click or Enter on, or within, something that has this data attribute.
function picked(event, attribute, emit) {
  const found = event.target.closest(`[data-${attribute}]`);
  if (found && (event.type === "click" || (found.tagName !== "BUTTON" && ["Enter", " "].includes(event.key)))) {
    event.preventDefault();
    emit(found.getAttribute(`data-${attribute}`));
  }
}

document.addEventListener("keydown", (event) => {
  const key = (event.key ?? "").toLowerCase();
  const button = document.querySelector(key === "y" || event.shiftKey ? ".redo" : ".undo");
  if ((event.ctrlKey || event.metaKey) && ["z", "y"].includes(key) && button && !event.target.closest(".form")) {
    event.preventDefault();
    button.click();
  }
});

// A file that is dropped beside its place must not take the page's.
for (const type of ["dragover", "drop"]) {
  document.addEventListener(type, (event) => event.target.type === "file" || event.preventDefault());
}
