// The menu, the address and printing.

const PRINT_WIDTH = 690;
const main = document.querySelector("main");
const shownSections = SECTIONS.filter((section) => section.isShown());
let current;
let drawings = 0;

const addressOf = (id) => `#${id}${String(picks) && `?${picks}`}`;
const linkTo = (id, ...children) => html("a", { href: addressOf(id) }, ...children);

async function drawSection(section) {
  const view = new View(section);
  try {
    await section.draw(view);
  } catch (error) {
    console.error(error);
    view.children = [card("This section could not be drawn", String(error))];
  }
  return view.element();
}

async function show(sections) {
  const drawing = ++drawings;
  main.setAttribute("aria-busy", "true");
  const elements = await Promise.all(sections.map(drawSection));
  // The reader has moved on while a table was unpacked.
  if (drawing !== drawings) return;
  const focused = document.activeElement.id;
  main.style.minHeight = `${main.offsetHeight}px`;
  main.replaceChildren(...elements);
  paint();
  main.style.minHeight = "";
  document.getElementById(focused)?.focus({ preventScroll: true });
  document.getElementById("tip").hidden = true;
  document.getElementById("status").textContent = main.querySelector("h3")?.textContent ?? "";
  for (const link of document.querySelectorAll("nav a")) {
    filled(link, { href: addressOf(link.dataset.section) }, []);
    if (link.dataset.section === current.id) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
  main.setAttribute("aria-busy", "false");
}

/** Change some of the reader's choices, and perhaps the section. */
function choose(changes, id = current.id) {
  for (const [key, value] of Object.entries(changes)) picks.set(key, value);
  if (id !== current.id) return location.assign(addressOf(id));
  history.replaceState(null, "", addressOf(id));
  return show([current]);
}

async function followAddress() {
  const [, id, query] = location.hash.match(/^#?([^?]*)\??(.*)$/);
  current = shownSections.find((section) => section.id === id) ?? shownSections[0];
  picks = new URLSearchParams(query);
  await show([current]);
  scrollTo(0, 0);
  const [nav, link] = ["nav", "nav [aria-current]"].map((selector) => document.querySelector(selector));
  if (link) nav.scrollLeft = link.offsetLeft - (nav.clientWidth - link.offsetWidth) / 2;
}

async function printAll() {
  await show(shownSections);
  addEventListener("afterprint", () => show([current]), { once: true });
  print();
}

async function start() {
  document.getElementById("simulated").hidden = !STUDY.run.is_simulated;
  document.querySelector("footer").textContent = credit();
  document.getElementById("skip").addEventListener("click", () => main.focus());
  filled(document.getElementById("print"), { click: printAll }, []).hidden = false;
  const menu = d3.groups(shownSections, (section) => section.group).flatMap(([group, sections]) => [
    html("p", {}, group),
    ...sections.map(({ id, title }) => html("a", { href: `#${id}`, "data-section": id }, title)),
  ]);
  document.querySelector("nav").append(...menu);
  // Labels are measured before they are drawn.
  await document.fonts.load(`13px ${FONT}`);
  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== innerWidth) paint();
    width = innerWidth;
  });
  addEventListener("hashchange", followAddress);
  addEventListener("beforeprint", () => paint(PRINT_WIDTH));
  addEventListener("afterprint", () => paint());
  for (const name of ["pointermove", "pointerdown", "scroll", "keydown"]) addEventListener(name, showTip);
  main.addEventListener("click", ({ target, pointerType }) => {
    // A tap shows the tooltip instead.
    if (target.dataset.place && pointerType !== "touch") choose({ place: target.dataset.place }, "risks");
  });
  await followAddress();
}

start();
