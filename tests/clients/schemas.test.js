// The OpenAPI document and the JSON Schema of worlds pass validators, and describe the real thing.
import assert from "node:assert/strict";
import { test } from "node:test";
import SwaggerParser from "@apidevtools/swagger-parser";
import Ajv from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import { renderJson } from "./harness.js";

const EXAMPLE = {
  noise: "perlin",
  world: "terrain",
  seed: 1,
  z: 0,
  x: 0,
  y: 0,
  level: 0,
  format: "json",
};

test("openapi.json is valid, and each operation is consistent", async () => {
  const api = await SwaggerParser.validate(renderJson("/openapi.json"));
  for (const [path, operations] of Object.entries(api.paths)) {
    for (const { parameters = [] } of Object.values(operations)) {
      const names = parameters.map((parameter) => `${parameter.in} ${parameter.name}`);
      assert.equal(new Set(names).size, names.length, path);
      assert.deepEqual(
        names.filter((name) => name.startsWith("path ")),
        [...path.matchAll(/\{(\w+)\}/g)].map((found) => `path ${found[1]}`),
      );
    }
  }
});

test("each route's JSON has the schema that openapi.json states", async () => {
  const api = await SwaggerParser.dereference(renderJson("/openapi.json"));
  for (const { name, path, formats } of renderJson("/v1/catalog.json").routes) {
    if (!formats.includes("json")) continue;
    const target = path.replace(/\{(\w+)\}/g, (_, key) => EXAMPLE[key]);
    const { schema } = api.paths[path].get.responses[200].content["application/json"];
    const placed = /sample|downstream/.test(path) ? `${target}?x=0.3&y=0.4` : target;
    const body = renderJson(name === "downstream" ? placed.replace("perlin", "realm") : placed);
    assert.ok(new Ajv({ validateFormats: false }).validate(schema, body), path);
  }
});

test("the world schema takes each built-in world and refuses a broken one", () => {
  const schema = renderJson("/v1/world.schema.json");
  const Validator = schema.$schema.includes("2020") ? Ajv2020 : Ajv;
  const validate = new Validator({ allowUnionTypes: true }).compile(schema);
  const { worlds } = renderJson("/v1/catalog.json");
  assert.ok(worlds.length >= 7);
  for (const { name } of worlds) {
    const world = renderJson(`/v1/worlds/${name}.json`);
    assert.ok(validate(world), `${name}: ${JSON.stringify(validate.errors?.slice(0, 3))}`);
    Object.values(world.nodes)[0].no_such_input = 1;
    assert.ok(!validate(world), name);
  }
});
