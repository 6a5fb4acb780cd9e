export * from "./explain.ts";
export * from "./explain_html.ts";
