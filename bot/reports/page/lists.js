// Ties the tabs, the search box and the lists to the map.

const drawing = JSON.parse(document.querySelector("#drawing").textContent);
const search = document.querySelector("#search");
const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const lists = [...document.querySelectorAll("section")].map((section, i) => ({
  section,
  tab: document.querySelectorAll("nav button")[i],
  items: [...section.querySelectorAll(".item")].map((element) => ({ element, text: fold(element.textContent) })),
}));
const hits = (list) => list.items.filter(({ element }) => !element.hidden).length;

function showList(shown) {
  for (const list of lists) {
    list.section.hidden = list !== shown;
    list.tab.setAttribute("aria-pressed", list === shown);
  }
  document.querySelector("#nothing").hidden = hits(shown) > 0;
}

function filterLists() {
  const words = fold(search.value).split(/\s+/);
  for (const list of lists) {
    for (const { element, text } of list.items) element.hidden = !words.every((word) => text.includes(word));
    list.tab.querySelector("span").textContent = hits(list).toLocaleString("en");
  }
  const current = lists.find((list) => !list.section.hidden);
  showList([current, ...lists].find(hits) ?? current);
}

function choose(item) {
  const previous = document.querySelector(".chosen");
  previous?.classList.remove("chosen");
  previous?.removeAttribute("open");
  if (!item || item === previous) return map.showEverybody();
  item.classList.add("chosen");
  item.open = true;
  item.scrollIntoView({ block: "nearest" });
  if (item.dataset.member) map.showPerson(drawing.people[item.dataset.member]);
  else map.showCar(Number(item.dataset.car));
}

function showTrip(table) {
  const car = Number(table?.closest("[data-car]").dataset.car);
  if (table) map.showCar(table.dataset.trip === "to_home" ? drawing.homeTrips[car] : car);
}

function reveal(person) {
  const selector = person.car === null ? `[data-member="${drawing.people.indexOf(person)}"]` : `[data-car="${person.car}"]`;
  const item = document.querySelector(selector);
  search.value = "";
  filterLists();
  showList(lists.find((list) => list.section.contains(item)));
  if (!item.matches(".chosen")) choose(item);
}

for (const list of lists) list.tab.onclick = () => showList(list);
showList(lists.find(hits) ?? lists[0]);
search.oninput = filterLists;

const map = await openMap(document.querySelector("canvas"), drawing, reveal);
document.querySelector("#closer").onclick = () => map.panZoom.zoom(2);
document.querySelector("#farther").onclick = () => map.panZoom.zoom(0.5);
document.querySelector("#everybody").onclick = () => choose(null);
document.querySelector("#lists").onclick = (event) => {
  const row = event.target.closest("summary, [data-member]");
  if (!row) return showTrip(event.target.closest("[data-trip]"));
  event.preventDefault();
  choose(row.closest(".item"));
};
document.querySelector("#lists").onkeydown = (event) => {
  if (event.key === "Enter" && event.target.dataset.member) choose(event.target);
};
if (drawing.homeTrips.length === 1) choose(document.querySelector("[data-car]"));
document.body.dataset.ready = "";
