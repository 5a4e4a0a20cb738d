/** What other folders add to every lab, a row each. */
import { DOWNLOAD_ACTIONS } from "../export/actions.ts";
import { SHARE_ACTIONS } from "../share/actions.ts";
import { restoreLab } from "../share/restore.ts";
import { acceptDrops, DATA_SECTION } from "../table/section.ts";
import type { Action, Attachment, Section } from "./api.ts";

export const SECTIONS: Section[] = [DATA_SECTION];

export const ACTIONS: Action[] = [...SHARE_ACTIONS, ...DOWNLOAD_ACTIONS];

export const ATTACHMENTS: Attachment[] = [acceptDrops, restoreLab];
