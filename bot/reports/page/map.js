// The report's map: shows everybody, one car or one person, and tells `onPick` whose home was tapped.

async function openMap(canvas, drawing, onPick) {
  const [basemap, routes] = await Promise.all([unpackBasemap(drawing.basemap), unpackLines(drawing.routes)]);
  return new PlanMap(canvas, { ...drawing, basemap, routes }, onPick);
}

class PlanMap {
  constructor(canvas, drawing, onPick) {
    Object.assign(this, { canvas, drawing, onPick, context: canvas.getContext("2d") });
    this.panZoom = new PanZoom(canvas, {
      minScale: 1e-5,
      maxScale: 6,
      onMove: () => this.#shiftPicture(),
      onRest: () => this.#draw(),
      onTap: (pixel) => this.#pick(pixel),
    });
    this.showEverybody();
    new ResizeObserver(() => this.size !== String([canvas.clientWidth, canvas.clientHeight]) && this.#fit()).observe(canvas);
  }

  showEverybody() {
    const places = this.drawing.people.flatMap((person) => [person.home, person.work]);
    this.#show(null, places.length ? places : [[0, 0]]);
  }

  showCar(index) {
    const [route, stops] = [this.drawing.routes[index], this.drawing.stops[index]];
    const corners = [[route.box.left, route.box.top], [route.box.right, route.box.bottom]];
    this.#show({ route, stops }, [...corners, ...stops.flatMap((stop) => stop.walk ?? [stop.at])]);
  }

  showPerson({ home, work }) {
    const stops = [{ at: home, action: "start", label: "H" }, { at: work, action: "dropoff", label: "W" }];
    this.#show({ stops }, [home, work]);
  }

  #show(chosen, places) {
    Object.assign(this, { chosen, box: boxAround(places.map(([x]) => x), places.map(([, y]) => y)) });
    this.#fit();
  }

  #fit() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const { left, right, top, bottom } = this.box;
    this.size = String([width, height]);
    const margin = this.chosen ? 130 : 60;
    const room = (pixels) => Math.max(pixels - margin, pixels / 2);
    const scale = Math.min(room(width) / (right - left + 300), room(height) / (bottom - top + 300));
    // A little above the middle, clear of the legend.
    this.panZoom.jumpTo([(left + right) / 2, (top + bottom) / 2], scale, [width / 2, height / 2 - 12]);
  }

  #pick([x, y]) {
    let [nearest, reach] = [null, 14];
    for (const person of this.drawing.people) {
      const [homeX, homeY] = this.panZoom.toPixel(person.home);
      const distance = Math.hypot(homeX - x, homeY - y);
      if (distance < reach) [nearest, reach] = [person, distance];
    }
    if (nearest) this.onPick(nearest);
  }

  #shiftPicture() {
    const { canvas, context, picture } = this;
    const { x, y, growth } = this.panZoom.transformFrom(picture.view);
    context.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
    context.drawImage(picture.image, x, y, canvas.clientWidth * growth, canvas.clientHeight * growth);
  }

  #draw() {
    const { canvas, context, chosen, drawing } = this;
    if (!canvas.clientWidth) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(context, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
    const painter = new Painter(context, this.panZoom.view, canvas.clientWidth, canvas.clientHeight);
    drawScenery(painter, drawing.basemap);
    drawStreets(painter, drawing.basemap);
    if (!chosen) drawRoutes(painter, drawing.routes);
    drawPeople(painter, drawing.people, { faint: Boolean(chosen) });
    drawNames(painter, drawing.basemap);
    if (chosen?.route) drawChosenRoute(painter, chosen.route);
    if (chosen) drawWalks(painter, chosen.stops);
    if (chosen) drawStops(painter, chosen.stops);
    drawScale(painter, drawing.unit);
    const image = new OffscreenCanvas(canvas.width, canvas.height);
    image.getContext("2d").drawImage(canvas, 0, 0);
    this.picture = { image, view: this.panZoom.view };
  }
}
