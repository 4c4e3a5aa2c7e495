// Small OpenAPI documents with one operation, getPet.
import { fromOpenApi } from 'deepwith/schema';

export const to = (name) => ({ $ref: `#/components/schemas/${name}` });

export const json = (schema, more?) => ({ content: { 'application/json': { schema, ...more } } });

export const says = (text) => json({ const: text });

export const documentOf = (operation, components?) => ({
  openapi: '3.1.0',
  paths: { '/pets/{id}': { parameters: [], get: { operationId: 'getPet', ...operation } } },
  ...(components && { components }),
});

export const built = (document, name, options?): any =>
  fromOpenApi(document, name, undefined, options).build();
