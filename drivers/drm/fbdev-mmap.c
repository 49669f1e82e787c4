// SPDX-License-Identifier: GPL-2.0-only
/*
 * Mappings of the fb node, in which the first store to a page faults. The
 * kernel's deferred I/O works alike, but has faults wait for its callback, which
 * here waits for the bus. On 6.12 it also leaves pages that were only read unfit to free.
 */

#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "../compat.h"
#include "fbdev.h"

/**
 * struct oled_mapping - one call of mmap()
 * @node: in &oled_mappings.list
 * @fbdev: the fb node
 * @space: that of the file
 * @areas: the areas that forks and splits have made of it; each holds the file, and so @fbdev
 */
struct oled_mapping {
	struct list_head node;
	struct oled_fbdev *fbdev;
	struct address_space *space;
	unsigned int areas;
};

static void oled_mapping_open(struct vm_area_struct *vma)
{
	struct oled_mapping *mapping = vma->vm_private_data;

	guard(mutex)(&mapping->fbdev->mappings.lock);

	if (!mapping->areas++)
		list_add(&mapping->node, &mapping->fbdev->mappings.list);
}

static void oled_mapping_close(struct vm_area_struct *vma)
{
	struct oled_mapping *mapping = vma->vm_private_data;

	guard(mutex)(&mapping->fbdev->mappings.lock);

	if (--mapping->areas)
		return;

	list_del(&mapping->node);
	kfree(mapping);
}

/* All of the memory can be mapped, so that a change of depth kills no program. */
static vm_fault_t oled_mapping_fault(struct vm_fault *fault)
{
	struct oled_mapping *mapping = fault->vma->vm_private_data;
	struct oled_fbdev *fbdev = mapping->fbdev;

	if (fault->pgoff >= fbdev->size >> PAGE_SHIFT)
		return VM_FAULT_SIGBUS;

	fault->page = vmalloc_to_page(fbdev->info->screen_buffer + (fault->pgoff << PAGE_SHIFT));
	get_page(fault->page);

	return 0;
}

/* The page stays locked until the program can write to it. */
static vm_fault_t oled_mapping_mkwrite(struct vm_fault *fault)
{
	struct oled_mapping *mapping = fault->vma->vm_private_data;

	lock_page(fault->page);
	/* In this order, since whoever takes note of the store must also find the flag. */
	WRITE_ONCE(mapping->fbdev->mappings.writable, true);
	oled_fbdev_note_drawing(mapping->fbdev);

	return VM_FAULT_LOCKED;
}

static const struct vm_operations_struct oled_mapping_ops = {
	.open = oled_mapping_open,
	.close = oled_mapping_close,
	.fault = oled_mapping_fault,
	.page_mkwrite = oled_mapping_mkwrite,
};

int oled_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct oled_mapping *mapping = kzalloc(sizeof(*mapping), GFP_KERNEL);

	if (!mapping)
		return -ENOMEM;

	mapping->fbdev = info->par;
	mapping->space = vma->vm_file->f_mapping;
	vm_flags_set(vma, VM_DONTEXPAND | VM_DONTDUMP);
	vma->vm_ops = &oled_mapping_ops;
	vma->vm_private_data = mapping;
	oled_mapping_open(vma);

	return 0;
}

/* Once this returns, the next store to any page faults again. */
void oled_fbdev_watch_stores(struct oled_fbdev *fbdev)
{
	struct oled_mappings *mappings = &fbdev->mappings;
	struct oled_mapping *mapping;
	size_t offset;

	guard(mutex)(&mappings->lock);

	if (!READ_ONCE(mappings->writable))
		return;
	/* Pairs with the page's lock in oled_mapping_mkwrite(): a later fault sets it anew. */
	smp_store_mb(mappings->writable, false);

	/* A fault that has been noted must be over, or it would map its page after this. */
	for (offset = 0; offset < fbdev->size; offset += PAGE_SIZE)
		folio_wait_locked(page_folio(vmalloc_to_page(fbdev->info->screen_buffer + offset)));

	list_for_each_entry(mapping, &mappings->list, node)
		unmap_mapping_range(mapping->space, 0, 0, false);
}

void oled_mappings_init(struct oled_mappings *mappings)
{
	mutex_init(&mappings->lock);
	INIT_LIST_HEAD(&mappings->list);
}
