import type { ReactElement } from "react";

export function RowPicture({ url }: { url: string | undefined }): ReactElement | null {
  return url ? <img className="row-picture" src={url} alt="" loading="lazy" /> : null;
}

export function PicturedLabel({ picture, label }: { picture?: string; label: string }): ReactElement {
  return (
    <>
      <RowPicture url={picture} /> {label}
    </>
  );
}
