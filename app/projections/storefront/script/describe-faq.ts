const CLASS = "gf-faq-data";

function questionsOnPage(): object[] {
  const answers = new Map<string, string>();
  for (const title of document.querySelectorAll("[data-faq] .gf-title")) {
    const answer = title.parentElement?.querySelector(".gf-body")?.innerHTML;
    if (answer) answers.set(title.textContent, answer.replaceAll(/<div[^>]*>/g, "<div>"));
  }
  return [...answers].map(([name, text]) => ({
    "@type": "Question",
    name,
    acceptedAnswer: { "@type": "Answer", text },
  }));
}

/** A page may have only one FAQPage, and Liquid prints one for each block. This makes one of what all blocks show now. */
export function describeFaq(): void {
  for (const script of document.querySelectorAll(`.${CLASS}`)) script.remove();
  const mainEntity = questionsOnPage();
  if (mainEntity.length === 0) return;
  const data = { "@context": "https://schema.org", "@type": "FAQPage", "@id": "#faq", mainEntity };
  const text = JSON.stringify(data).replaceAll("<", "\\u003c");
  document.head.append(
    Object.assign(document.createElement("script"), { type: "application/ld+json", className: CLASS, text }),
  );
}
