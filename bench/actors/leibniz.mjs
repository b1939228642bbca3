import { Actor } from "../../build/runtime/releases/2.1/index.js";

export class Leibniz extends Actor {
  receive({ start, terms }) {
    let sum = 0;
    for (let index = start; index < start + terms; index++)
      sum += (index % 2 === 0 ? 4 : -4) / (2 * index + 1);
    this.sender.tell(sum);
  }
}
