// The demo page: the clock, the list of people, and one or two open phones.

import { fromTemplate, showPerson } from "./dom.js";
import { Phone } from "./phone.js";
import { pickPoint } from "./picker.js";
import { post, watch } from "./server.js";

const byId = (id) => document.getElementById(id);
const roomForTwo = matchMedia("(width >= 1000px)");
const rows = new Map();
const lastRead = new Map();

let state;
let phones = [];
let ownId;
let otherId;
// Until the visitor picks a second phone, it follows whoever shares their ride.
let following = true;

const app = {
  pickPoint: () => pickPoint(state.bounds),
  show(id) {
    if (state.people.find((person) => person.id === id)?.visitor) ownId = id;
    else following = false;
    if (id !== ownId || !roomForTwo.matches || otherId === id) otherId = id === ownId ? undefined : id;
    byId("people").classList.remove("open");
    layOut();
  },
  own(id) {
    ownId = id;
    if (!roomForTwo.matches) otherId = undefined;
    byId("people").classList.remove("open");
    layOut();
  },
  join(code) {
    if (!ownId) return byId("welcome").showModal();
    app.show(ownId);
    phones[0].sendText(`/start ${code}`);
  },
};

function layOut() {
  const ids = (roomForTwo.matches ? [ownId, otherId] : [otherId ?? ownId]).filter(Boolean);
  const open = ids.map((id) => phones.find((phone) => phone.id === id) ?? new Phone(id, app));
  for (const phone of phones) if (!open.includes(phone)) phone.root.remove();
  // A phone that stays is not moved, because that would lose its scroll position.
  open.forEach((phone, index) => phone.root.isConnected || byId("phones")[index ? "append" : "prepend"](phone.root));
  phones = open;
  watch(ids, render, () => showHint("The demo has stopped. Run carpool demo to start it again.", false));
}

function render(next) {
  if (state && state.run !== next.run) return location.reload();
  const isFirst = !state;
  state = next;
  byId("town").textContent = state.town;
  byId("clock").textContent = state.clock;
  showHint(state.busy || state.hint, Boolean(state.busy));
  for (const button of byId("jumps").querySelectorAll("button")) {
    button.disabled = Boolean(state.busy) || !state.jumps.includes(button.dataset.jump);
  }
  for (const person of state.people) {
    const phone = phones.find(({ id }) => id === person.id);
    phone?.update(person, state.screens[person.id]);
    if (phone || !lastRead.has(person.id)) lastRead.set(person.id, person.received);
    showRow(person, Boolean(phone));
  }
  if (isFirst) begin();
  else if (following && roomForTwo.matches && state.companion && state.companion !== otherId) {
    otherId = state.companion;
    layOut();
  }
}

function begin() {
  ownId = state.people.findLast((person) => person.visitor)?.id;
  if (!ownId) byId("welcome").showModal();
  layOut();
}

function showHint(text, busy) {
  if (byId("hint").textContent !== text) byId("hint").textContent = text;
  byId("hint").classList.toggle("busy", busy);
}

function showRow(person, isOpen) {
  if (!rows.has(person.id)) {
    const row = fromTemplate("person");
    byId(person.generated ? "neighbours" : "own").prepend(row);
    rows.set(person.id, Object.assign(row.querySelector("button"), { onclick: () => app.show(person.id) }));
  }
  const row = rows.get(person.id);
  showPerson(row, person);
  row.ariaCurrent = isOpen;
  row.querySelector(".unread").textContent = Math.max(person.received - lastRead.get(person.id), 0) || "";
}

const showError = (error) => (phones[0] ? phones[0].toast(error.message) : showHint(error.message, false));

byId("welcome").querySelector("form").onsubmit = ({ target }) =>
  post("/phones", Object.fromEntries(new FormData(target))).then(({ id }) => app.own(id), showError);
byId("add-phone").onclick = () => byId("welcome").showModal();
byId("show-people").onclick = () => byId("people").classList.toggle("open");
byId("jumps").onclick = ({ target }) => target.dataset.jump && post(`/clock/${target.dataset.jump}`).catch(showError);
roomForTwo.onchange = () => app.show(ownId);

layOut();
