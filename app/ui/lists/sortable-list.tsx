import {
  closestCenter,
  DndContext,
  KeyboardSensor,
  PointerSensor,
  useSensor,
  useSensors,
  type Announcements,
} from "@dnd-kit/core";
import {
  SortableContext,
  sortableKeyboardCoordinates,
  useSortable,
  verticalListSortingStrategy,
} from "@dnd-kit/sortable";
import { Icon } from "@shopify/polaris";
import { DragHandleIcon } from "@shopify/polaris-icons";
import { useId, useMemo, type ReactElement, type ReactNode } from "react";

const POINTER = { activationConstraint: { distance: 4 } };
const KEYBOARD = { coordinateGetter: sortableKeyboardCoordinates, scrollBehavior: "auto" } as const;

// One element for all handles, which React then skips: every item renders again on each step of a drag.
const HANDLE_ICON = <Icon source={DragHandleIcon} />;
// A dropped item is where it belongs already. Animating it there would measure the whole list.
const withoutAnimation = (): boolean => false;

interface ListProps {
  ids: string[];
  label: string;
  /** Positions among `ids`. */
  onMove: (from: number, to: number) => void;
  children: ReactNode;
}

/** Reorders by dragging a handle, or with Space and the arrow keys on it. */
export function SortableList({ ids, label, onMove, children }: ListProps): ReactElement {
  const sensors = useSensors(useSensor(PointerSensor, POINTER), useSensor(KeyboardSensor, KEYBOARD));
  // A new array would re-render every item on each keystroke in one of them.
  const signature = JSON.stringify(ids);
  const items = useMemo(() => JSON.parse(signature) as string[], [signature]);
  const place = (id: unknown): string => `position ${items.indexOf(String(id)) + 1} of ${items.length}`;
  const announcements: Announcements = {
    onDragStart: ({ active }) => `Picked up at ${place(active.id)}.`,
    onDragOver: ({ over }) => (over ? `Now at ${place(over.id)}.` : undefined),
    onDragEnd: ({ over }) => (over ? `Dropped at ${place(over.id)}.` : undefined),
    onDragCancel: () => "Move cancelled.",
  };
  return (
    <DndContext
      id={useId()}
      sensors={sensors}
      collisionDetection={closestCenter}
      accessibility={{ announcements }}
      onDragEnd={({ active, over }) => {
        if (over && over.id !== active.id) onMove(items.indexOf(String(active.id)), items.indexOf(String(over.id)));
      }}
    >
      <SortableContext items={items} strategy={verticalListSortingStrategy}>
        <ol className="item-list" aria-label={label}>
          {children}
        </ol>
      </SortableContext>
    </DndContext>
  );
}

interface ItemProps {
  id: string;
  label: string;
  isFixed?: boolean;
  children: ReactNode;
}

export function SortableItem({ id, label, isFixed = false, children }: ItemProps): ReactElement {
  const { attributes, listeners, setNodeRef, setActivatorNodeRef, transform, transition, isDragging } = useSortable({
    id,
    animateLayoutChanges: withoutAnimation,
  });
  // Only the items that move get a style, or a drag's start and end would restyle the whole list.
  const style = transform?.y ? { transform: `translateY(${transform.y}px)`, transition } : undefined;
  return (
    <li ref={setNodeRef} style={style} className="item" data-dragging={isDragging || undefined}>
      {!isFixed && (
        <button
          type="button"
          className="drag-handle"
          ref={setActivatorNodeRef}
          aria-label={`Reorder ${label}`}
          {...attributes}
          {...listeners}
        >
          {HANDLE_ICON}
        </button>
      )}
      <div className="item-body">{children}</div>
    </li>
  );
}
