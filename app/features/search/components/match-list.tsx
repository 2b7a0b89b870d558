import { Fragment } from "react";
import { Link } from "@remix-run/react";
import { Checkbox, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { SearchMatch } from "../matches.server";
import type { Range } from "../phrase";

interface Props {
  matches: SearchMatch[];
  /** The ids of those that are unticked. */
  skipped: Set<string>;
  onToggle: (id: string) => void;
}

function Marked({ text, marks = [] }: { text: string; marks?: Range[] }): ReactElement {
  return (
    <span dir="auto">
      {marks.map(([start, end], index) => (
        <Fragment key={index}>
          {text.slice(marks[index - 1]?.[1] ?? 0, start)}
          {end > start && <mark>{text.slice(start, end)}</mark>}
        </Fragment>
      ))}
      {text.slice(marks.at(-1)?.[1] ?? 0)}
    </span>
  );
}

function MatchItem({ match, skipped, onToggle }: Omit<Props, "matches"> & { match: SearchMatch }): ReactElement {
  const { id, group, place, path, excerpt, marks, after, afterMarks, problem } = match;
  const isTicked = typeof after === "string" && !skipped.has(id);
  return (
    <li className="match">
      {after !== undefined && (
        <Checkbox
          label={`Replace in ${group}: ${place}`}
          labelHidden
          checked={isTicked}
          disabled={after === null}
          onChange={() => {
            onToggle(id);
          }}
        />
      )}
      <div className="item-body">
        <Link to={path}>{place}</Link>
        <p className={isTicked ? "match-before" : undefined}>
          {isTicked && <span className="match-side">Before</span>}
          <Marked text={excerpt} marks={marks} />
        </p>
        {isTicked && (
          <p className="match-after">
            <span className="match-side">After</span>
            <Marked text={after} marks={afterMarks} />
          </p>
        )}
        {problem && <Text as="p" tone="caution">{`Left alone. ${problem}`}</Text>}
      </div>
    </li>
  );
}

/** Under the content, the schedule or the product that they are in. */
export function MatchList({ matches, ...choice }: Props): ReactElement[] {
  const groups = new Map<string, SearchMatch[]>();
  for (const match of matches) {
    const key = (match.schedule ? null : match.owner) ?? match.group;
    groups.set(key, [...(groups.get(key) ?? []), match]);
  }
  return [...groups].map(([key, own]) => (
    <section key={key} className="match-group" aria-label={own[0]?.group}>
      <Text as="h3" variant="headingSm">
        {own[0]?.group} <span className="item-note">{own[0]?.schedule ? null : own[0]?.handle}</span>
      </Text>
      <ul className="item-list">
        {own.map((match) => (
          <MatchItem key={match.id} match={match} {...choice} />
        ))}
      </ul>
    </section>
  ));
}
