--
-- PostgreSQL database dump
--

COPY bookbrainz.editor ("id", "name", "bio") FROM stdin;
1	Secret Sam	sam@example.org
\.

COPY bookbrainz.revision ("id", "author_id", "created_at") FROM stdin;
1	1	2020-01-01 00:00:00
2	1	2020-01-01 00:01:00
3	1	2020-01-01 00:02:00
4	1	2020-01-01 00:03:00
5	1	2020-01-01 00:04:00
6	1	2020-01-01 00:05:00
7	1	2020-01-01 00:06:00
8	1	2020-01-01 00:07:00
9	1	2020-01-01 00:08:00
10	1	2020-01-01 00:09:00
11	1	2020-01-01 00:10:00
12	1	2020-01-01 00:11:00
13	1	2020-01-01 00:12:00
14	1	2020-01-01 00:13:00
15	1	2020-01-01 00:14:00
\.

COPY bookbrainz.entity ("bbid", "type") FROM stdin;
e3e70682-c209-4cac-a29f-6fbed82c07cd	Author
f728b4fa-4248-4e3a-8a5d-2f346baa9455	Publisher
eb1167b3-67a9-4378-bc65-c1e582e2e662	Series
f7c1bd87-4da5-4709-9471-3d60c8a70639	Work
e443df78-9558-467f-9ba9-1faf7a024204	EditionGroup
23a7711a-8133-4876-b7eb-dcd9e87a1613	Edition
1846d424-c17c-4279-a3c6-612f48268673	Author
fcbd04c3-4021-4ef7-8ca5-a5a19e4d6e3c	Author
b4862b21-fb97-4435-8856-1712e8e5216a	Edition
\.

COPY bookbrainz.entity_redirect ("source_bbid", "target_bbid") FROM stdin;
fcbd04c3-4021-4ef7-8ca5-a5a19e4d6e3c	1846d424-c17c-4279-a3c6-612f48268673
\.

COPY bookbrainz.author_header ("bbid", "master_revision_id") FROM stdin;
e3e70682-c209-4cac-a29f-6fbed82c07cd	5
1846d424-c17c-4279-a3c6-612f48268673	13
fcbd04c3-4021-4ef7-8ca5-a5a19e4d6e3c	13
\.

COPY bookbrainz.work_header ("bbid", "master_revision_id") FROM stdin;
f7c1bd87-4da5-4709-9471-3d60c8a70639	9
\.

COPY bookbrainz.edition_header ("bbid", "master_revision_id") FROM stdin;
23a7711a-8133-4876-b7eb-dcd9e87a1613	14
b4862b21-fb97-4435-8856-1712e8e5216a	15
\.

COPY bookbrainz.edition_group_header ("bbid", "master_revision_id") FROM stdin;
e443df78-9558-467f-9ba9-1faf7a024204	6
\.

COPY bookbrainz.publisher_header ("bbid", "master_revision_id") FROM stdin;
f728b4fa-4248-4e3a-8a5d-2f346baa9455	2
\.

COPY bookbrainz.series_header ("bbid", "master_revision_id") FROM stdin;
eb1167b3-67a9-4378-bc65-c1e582e2e662	9
\.

COPY bookbrainz.author_revision ("id", "bbid", "data_id") FROM stdin;
1	e3e70682-c209-4cac-a29f-6fbed82c07cd	1
5	e3e70682-c209-4cac-a29f-6fbed82c07cd	2
10	1846d424-c17c-4279-a3c6-612f48268673	3
11	1846d424-c17c-4279-a3c6-612f48268673	4
12	fcbd04c3-4021-4ef7-8ca5-a5a19e4d6e3c	5
13	fcbd04c3-4021-4ef7-8ca5-a5a19e4d6e3c	\N
13	1846d424-c17c-4279-a3c6-612f48268673	6
\.

COPY bookbrainz.work_revision ("id", "bbid", "data_id") FROM stdin;
4	f7c1bd87-4da5-4709-9471-3d60c8a70639	1
5	f7c1bd87-4da5-4709-9471-3d60c8a70639	2
8	f7c1bd87-4da5-4709-9471-3d60c8a70639	3
9	f7c1bd87-4da5-4709-9471-3d60c8a70639	4
\.

COPY bookbrainz.edition_revision ("id", "bbid", "data_id") FROM stdin;
7	23a7711a-8133-4876-b7eb-dcd9e87a1613	1
8	23a7711a-8133-4876-b7eb-dcd9e87a1613	2
11	23a7711a-8133-4876-b7eb-dcd9e87a1613	3
14	23a7711a-8133-4876-b7eb-dcd9e87a1613	4
15	b4862b21-fb97-4435-8856-1712e8e5216a	5
\.

COPY bookbrainz.edition_group_revision ("id", "bbid", "data_id") FROM stdin;
6	e443df78-9558-467f-9ba9-1faf7a024204	1
\.

COPY bookbrainz.publisher_revision ("id", "bbid", "data_id") FROM stdin;
2	f728b4fa-4248-4e3a-8a5d-2f346baa9455	1
\.

COPY bookbrainz.series_revision ("id", "bbid", "data_id") FROM stdin;
3	eb1167b3-67a9-4378-bc65-c1e582e2e662	1
9	eb1167b3-67a9-4378-bc65-c1e582e2e662	2
\.

COPY bookbrainz.author_data ("id", "alias_set_id", "identifier_set_id", "relationship_set_id", "annotation_id", "disambiguation_id", "begin_year", "begin_month", "begin_day", "end_year", "end_month", "end_day", "ended", "area_id", "type_id", "begin_area_id", "end_area_id", "gender_id") FROM stdin;
1	1	\N	\N	\N	\N	1901	2	3	1980	\N	\N	t	\N	1	\N	\N	\N
2	5	\N	1	\N	\N	1901	2	3	1980	\N	\N	t	\N	1	\N	\N	\N
3	13	\N	\N	\N	\N	\N	\N	\N	-44	\N	\N	t	\N	2	\N	\N	\N
4	14	\N	7	\N	\N	\N	\N	\N	-44	\N	\N	t	\N	2	\N	\N	\N
5	16	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	f	\N	\N	\N	\N	\N
6	17	\N	9	\N	\N	\N	\N	\N	-44	\N	\N	t	\N	2	\N	\N	\N
\.

COPY bookbrainz.work_data ("id", "alias_set_id", "identifier_set_id", "relationship_set_id", "annotation_id", "disambiguation_id", "language_set_id", "type_id") FROM stdin;
1	4	\N	\N	\N	\N	1	\N
2	6	\N	2	\N	\N	2	\N
3	10	\N	4	\N	\N	5	\N
4	11	\N	5	\N	\N	6	\N
\.

COPY bookbrainz.edition_data ("id", "alias_set_id", "identifier_set_id", "relationship_set_id", "annotation_id", "disambiguation_id", "edition_group_bbid", "author_credit_id", "publisher_set_id", "language_set_id", "release_event_set_id", "width", "height", "depth", "weight", "pages", "format_id", "status_id") FROM stdin;
1	8	1	\N	\N	\N	e443df78-9558-467f-9ba9-1faf7a024204	2	1	3	1	\N	\N	\N	\N	\N	\N	\N
2	9	2	3	\N	\N	e443df78-9558-467f-9ba9-1faf7a024204	3	2	4	2	\N	\N	\N	\N	\N	\N	\N
3	15	3	8	\N	\N	e443df78-9558-467f-9ba9-1faf7a024204	4	3	7	3	\N	\N	\N	\N	\N	\N	\N
4	18	4	10	1	1	e443df78-9558-467f-9ba9-1faf7a024204	5	4	8	4	\N	\N	\N	\N	0	1	\N
5	19	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N
\.

COPY bookbrainz.edition_group_data ("id", "alias_set_id", "identifier_set_id", "relationship_set_id", "annotation_id", "disambiguation_id", "type_id", "author_credit_id") FROM stdin;
1	7	\N	\N	\N	\N	\N	1
\.

COPY bookbrainz.publisher_data ("id", "alias_set_id", "identifier_set_id", "relationship_set_id", "annotation_id", "disambiguation_id", "begin_year", "begin_month", "begin_day", "end_year", "end_month", "end_day", "ended", "area_id", "type_id") FROM stdin;
1	2	\N	\N	\N	\N	1899	\N	\N	\N	\N	\N	f	\N	\N
\.

COPY bookbrainz.series_data ("id", "alias_set_id", "identifier_set_id", "relationship_set_id", "annotation_id", "disambiguation_id", "entity_type", "ordering_type_id") FROM stdin;
1	3	\N	\N	\N	\N	\N	\N
2	12	\N	6	\N	\N	\N	\N
\.

COPY bookbrainz.author_type ("id", "label") FROM stdin;
1	Person
2	Group
\.

COPY bookbrainz.work_type ("id", "label") FROM stdin;
\.

COPY bookbrainz.edition_format ("id", "label") FROM stdin;
1	Audiobook
\.

COPY bookbrainz.edition_status ("id", "label") FROM stdin;
\.

COPY bookbrainz.edition_group_type ("id", "label") FROM stdin;
\.

COPY bookbrainz.publisher_type ("id", "label") FROM stdin;
\.

COPY bookbrainz.identifier_type ("id", "label") FROM stdin;
1	ISBN-13
\.

COPY bookbrainz.alias ("id", "name", "sort_name", "language_id", "primary") FROM stdin;
1	Ada Quill	Quill, Ada	1	t
2	Folio House	Folio House	1	t
3	Harbour books	Harbour books	1	t
4	The Glass Orchard	The Glass Orchard	1	t
5	Ada Quill	Quill, Ada	1	t
6	The Glass Orchard	The Glass Orchard	1	t
7	The Glass Orchard	The Glass Orchard	1	t
8	The Glass Orchard	The Glass Orchard	1	t
9	The Glass Orchard	The Glass Orchard	1	t
10	The Glass Orchard	The Glass Orchard	1	t
11	The Glass Orchard	The Glass Orchard	1	t
12	Harbour books	Harbour books	1	t
13	Reed & Sons	Reed & Sons	1	t
14	Reed & Sons	Reed & Sons	1	t
15	The Glass Orchard	The Glass Orchard	1	t
16	B. Reed	B. Reed	1	t
17	Reed & Sons	Reed & Sons	1	t
18	The Glass Orchard	The Glass Orchard	1	t
19	Steam pumps : a guide	Steam pumps : a guide	1	t
\.

COPY bookbrainz.alias_set ("id", "default_alias_id") FROM stdin;
1	1
2	2
3	3
4	4
5	5
6	6
7	7
8	8
9	9
10	10
11	11
12	12
13	13
14	14
15	15
16	16
17	17
18	18
19	19
\.

COPY bookbrainz.identifier ("id", "type_id", "value") FROM stdin;
1	1	9780000000019
2	1	9780000000019
3	1	9780000000019
4	1	9780000000019
\.

COPY bookbrainz.release_event ("id", "year", "month", "day", "area_id") FROM stdin;
1	1950	5	\N	\N
2	1950	5	\N	\N
3	1950	5	\N	\N
4	1950	5	\N	\N
\.

COPY bookbrainz.relationship ("id", "type_id", "source_bbid", "target_bbid", "attribute_set_id") FROM stdin;
1	1	e3e70682-c209-4cac-a29f-6fbed82c07cd	f7c1bd87-4da5-4709-9471-3d60c8a70639	\N
2	1	e3e70682-c209-4cac-a29f-6fbed82c07cd	f7c1bd87-4da5-4709-9471-3d60c8a70639	\N
3	2	23a7711a-8133-4876-b7eb-dcd9e87a1613	f7c1bd87-4da5-4709-9471-3d60c8a70639	\N
4	2	23a7711a-8133-4876-b7eb-dcd9e87a1613	f7c1bd87-4da5-4709-9471-3d60c8a70639	\N
5	3	f7c1bd87-4da5-4709-9471-3d60c8a70639	eb1167b3-67a9-4378-bc65-c1e582e2e662	1
6	3	f7c1bd87-4da5-4709-9471-3d60c8a70639	eb1167b3-67a9-4378-bc65-c1e582e2e662	2
7	4	1846d424-c17c-4279-a3c6-612f48268673	23a7711a-8133-4876-b7eb-dcd9e87a1613	\N
8	4	1846d424-c17c-4279-a3c6-612f48268673	23a7711a-8133-4876-b7eb-dcd9e87a1613	\N
\.

COPY bookbrainz.alias_set__alias ("set_id", "alias_id") FROM stdin;
1	1
2	2
3	3
4	4
5	5
6	6
7	7
8	8
9	9
10	10
11	11
12	12
13	13
14	14
15	15
16	16
17	17
18	18
19	19
\.

COPY bookbrainz.identifier_set__identifier ("set_id", "identifier_id") FROM stdin;
1	1
2	2
3	3
4	4
\.

COPY bookbrainz.language_set__language ("set_id", "language_id") FROM stdin;
1	1
2	1
3	1
4	1
5	1
6	1
7	1
8	1
\.

COPY bookbrainz.release_event_set__release_event ("set_id", "release_event_id") FROM stdin;
1	1
2	2
3	3
4	4
\.

COPY bookbrainz.relationship_set__relationship ("set_id", "relationship_id") FROM stdin;
1	1
2	2
3	3
4	2
4	4
5	2
5	4
5	5
6	6
7	7
8	3
8	8
9	7
10	3
10	8
\.

COPY bookbrainz.publisher_set__publisher ("set_id", "publisher_bbid") FROM stdin;
1	f728b4fa-4248-4e3a-8a5d-2f346baa9455
2	f728b4fa-4248-4e3a-8a5d-2f346baa9455
3	f728b4fa-4248-4e3a-8a5d-2f346baa9455
4	f728b4fa-4248-4e3a-8a5d-2f346baa9455
\.

COPY bookbrainz.annotation ("id", "content") FROM stdin;
1	Read aloud.
\.

COPY bookbrainz.disambiguation ("id", "comment") FROM stdin;
1	abridged
\.

COPY bookbrainz.author_credit_name ("author_credit_id", "position", "author_bbid", "name", "join_phrase") FROM stdin;
1	0	e3e70682-c209-4cac-a29f-6fbed82c07cd	A. Quill	
2	0	e3e70682-c209-4cac-a29f-6fbed82c07cd	A. Quill	
3	0	e3e70682-c209-4cac-a29f-6fbed82c07cd	A. Quill	
4	0	e3e70682-c209-4cac-a29f-6fbed82c07cd	A. Quill	
5	0	e3e70682-c209-4cac-a29f-6fbed82c07cd	A. Quill	
\.

COPY bookbrainz.relationship_type ("id", "label", "link_phrase") FROM stdin;
1	Writer	wrote
2	Contains	contains
3	Work Series	is part of
4	Illustrator	illustrated
\.

COPY bookbrainz.relationship_attribute_type ("id", "name") FROM stdin;
1	number
\.

COPY bookbrainz.relationship_attribute ("id", "attribute_type") FROM stdin;
1	1
2	1
\.

COPY bookbrainz.relationship_attribute_text_value ("attribute_id", "text_value") FROM stdin;
1	4
2	4
\.

COPY bookbrainz.relationship_attribute_set__relationship_attribute ("set_id", "attribute_id") FROM stdin;
1	1
2	2
\.

COPY musicbrainz.language ("id", "iso_code_2b") FROM stdin;
1	eng
\.

COPY musicbrainz.gender ("id", "name") FROM stdin;
\.

COPY musicbrainz.area ("id", "name") FROM stdin;
\.

--
-- PostgreSQL database dump complete
--
