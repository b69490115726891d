// A request to the daemon, set as code with its parts told apart.
import type { VNode } from "preact";
import { serverUrl } from "../api";

export function UrlText({ url }: { url: string }): VNode {
  const [path = "", query] = url.slice(serverUrl("").length).split("?");
  return (
    <code class="url">
      /{path}
      {query?.split("&").map((pair, i) => {
        const [name, value] = pair.split("=");
        return (
          <span key={name}>
            <wbr />
            {i ? "&" : "?"}
            {name}=<b>{value}</b>
          </span>
        );
      })}
    </code>
  );
}
