/** By section, field and row key. `of` is the hash of the original, as docs/themes/stored-formats.md describes it. */
export const FRENCH = {
  features: {
    feature_title: {
      k3f9x2ab: { value: "Bio", type: "text", of: "0l0ehrg" },
      p7m2c8zd: { value: "Végan", type: "text", of: "0s4fm0g" },
      w5h1t6qe: { value: "Équitable", type: "text", of: "00bdvnx" },
    },
    feature_description: {
      k3f9x2ab: { value: "Cultivé sans pesticides de synthèse.", type: "multiline", of: "1mkdh50" },
      p7m2c8zd: { value: "Rien d’origine animale, de la feuille à l’étiquette.", type: "multiline", of: "0qp3zil" },
      w5h1t6qe: { value: "Les producteurs touchent un prix garanti.", type: "multiline", of: "19j03j8" },
    },
  },
  faq: {
    faq_question: {
      a8r4n0vy: { value: "Quand ma commande part-elle ?", type: "text", of: "0w1tx38" },
      d2j6s9lu: { value: "Puis-je retourner une commande ?", type: "text", of: "02vi1su" },
    },
    faq_answer: {
      a8r4n0vy: { value: "Les commandes partent sous deux jours ouvrés.", type: "multiline", of: "1akmi12" },
      d2j6s9lu: { value: "Oui, non ouverte et sous 30 jours.", type: "multiline", of: "0dslim0" },
    },
  },
};
