import { Node } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { mainConfig, section } from "../config-files.js";
import { parent } from "../scope.js";
import { callsOf, constantOf, fieldsOf, isFunction, nameGivenTo, valueOf } from "../syntax.js";
import { productOf, propsOf } from "./props.js";

const DEPLOYMENT = ["actors", "actor", "deployment"];

export default function pool(tools: Tools): void {
  const { code, importName } = tools;
  const pools = new Map<Node | undefined, Node[]>(
    callsOf("ActorPool", tools).map((call) => [call, call.getArguments()]),
  );
  for (const call of callsOf("actorOf", tools)) {
    const [member, bounds] = pools.get(productOf(call.getArguments()[0])) ?? [];
    const props = propsOf(member, tools);
    const limits = bounds && fieldsOf(valueOf(bounds), ["lowerBound", "upperBound"]);
    const [lower, upper] = limits?.map(constantOf) ?? [];
    if (!props || typeof lower !== "number" || typeof upper !== "number") continue;
    const name = runsOnce(call) ? deploy(call, lower, upper, tools) : undefined;
    // The config finds an actor by its name, which code that runs twice could not give twice.
    const resizer = `{ resizer: { lowerBound: ${lower}, upperBound: ${upper} } }`;
    const router = name
      ? code`new ${importName("FromConfig")}()`
      : code`new ${importName("RoundRobinRouter")}(${resizer})`;
    const given: Piece[] = [code`${props}.withRouter(${router})`, ...(name ? [`"${name}"`] : [])];
    tools.replace(call, code`${parent(call, tools)}.actorOf(${given})`);
  }
}

function runsOnce(call: Node): boolean {
  return !call.getFirstAncestor(
    (each) =>
      isFunction(each) || Node.isPropertyDeclaration(each) || Node.isIterationStatement(each),
  );
}

/** Writes the pool into the deployment section, and gives its name there. */
function deploy(call: Node, lower: number, upper: number, tools: Tools): string | undefined {
  const config = mainConfig(call, tools);
  if (!config) return undefined;
  const started = call.getParent()?.getParent();
  const given = nameGivenTo(call) ?? (started && nameGivenTo(started));
  const stem = given?.replaceAll("$", "") || "pool";
  const taken = new Set(config.entries().map(({ path }) => path[DEPLOYMENT.length]));
  let name = stem;
  for (let number = 2; taken.has(`/${name}`); number += 1) name = `${stem}-${number}`;
  const resizer = `resizer { lower-bound = ${lower}, upper-bound = ${upper} }`;
  config.set([...DEPLOYMENT, `/${name}`], section(["router = round-robin", resizer]));
  return name;
}
