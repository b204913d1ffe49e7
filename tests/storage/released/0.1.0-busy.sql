-- A SQLite database as release 0.1.0 left it on a busy evening, with generated commuters. Never edit it.
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE aliases (
	id TEXT NOT NULL, 
	owner_id BIGINT, 
	state TEXT NOT NULL, 
	name TEXT NOT NULL, 
	label TEXT NOT NULL, 
	area TEXT NOT NULL, 
	lat DOUBLE NOT NULL, 
	lon DOUBLE NOT NULL, 
	CONSTRAINT pk_aliases PRIMARY KEY (id), 
	CONSTRAINT fk_aliases_owner_id FOREIGN KEY(owner_id) REFERENCES members (id) ON DELETE CASCADE
);
CREATE TABLE balances (
	first_id BIGINT NOT NULL, 
	second_id BIGINT NOT NULL, 
	currency TEXT NOT NULL, 
	cents BIGINT NOT NULL, 
	CONSTRAINT pk_balances PRIMARY KEY (first_id, second_id, currency), 
	CONSTRAINT ck_balances_one_balance_a_pair CHECK (first_id < second_id), 
	CONSTRAINT fk_balances_first_id FOREIGN KEY(first_id) REFERENCES members (id) ON DELETE CASCADE, 
	CONSTRAINT fk_balances_second_id FOREIGN KEY(second_id) REFERENCES members (id) ON DELETE CASCADE
);
INSERT INTO "balances" VALUES(100,101,'EUR',-84);
INSERT INTO "balances" VALUES(102,103,'EUR',-84);
CREATE TABLE bookings (
	member_id BIGINT NOT NULL, 
	date DATE NOT NULL, 
	direction TEXT NOT NULL, 
	ride_id TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	capacity INTEGER NOT NULL, 
	CONSTRAINT pk_bookings PRIMARY KEY (member_id, date, direction), 
	CONSTRAINT ck_bookings_seat_exists CHECK (number BETWEEN 0 AND capacity), 
	CONSTRAINT fk_bookings_member_id FOREIGN KEY(member_id) REFERENCES members (id) ON DELETE CASCADE, 
	CONSTRAINT fk_bookings_ride_id_date_capacity FOREIGN KEY(ride_id, date, capacity) REFERENCES rides (id, date, capacity) ON DELETE CASCADE, 
	CONSTRAINT one_member_a_seat UNIQUE (ride_id, direction, number)
);
INSERT INTO "bookings" VALUES(100,'2026-12-22','to_work','uitTKCRyFaJg',0,3);
INSERT INTO "bookings" VALUES(101,'2026-12-22','to_work','uitTKCRyFaJg',1,3);
INSERT INTO "bookings" VALUES(100,'2026-12-22','to_home','uitTKCRyFaJg',0,3);
INSERT INTO "bookings" VALUES(101,'2026-12-22','to_home','uitTKCRyFaJg',1,3);
INSERT INTO "bookings" VALUES(102,'2026-12-22','to_work','BVK7EopD1JMc',0,3);
INSERT INTO "bookings" VALUES(103,'2026-12-22','to_work','BVK7EopD1JMc',1,3);
INSERT INTO "bookings" VALUES(102,'2026-12-22','to_home','BVK7EopD1JMc',0,3);
INSERT INTO "bookings" VALUES(103,'2026-12-22','to_home','BVK7EopD1JMc',1,3);
INSERT INTO "bookings" VALUES(102,'2026-12-23','to_work','jAujWNRmpo3Z',0,3);
INSERT INTO "bookings" VALUES(103,'2026-12-23','to_work','jAujWNRmpo3Z',1,3);
INSERT INTO "bookings" VALUES(102,'2026-12-23','to_home','jAujWNRmpo3Z',0,3);
INSERT INTO "bookings" VALUES(103,'2026-12-23','to_home','jAujWNRmpo3Z',1,3);
INSERT INTO "bookings" VALUES(100,'2026-12-23','to_work','q3K2qwzbGcBt',0,3);
INSERT INTO "bookings" VALUES(101,'2026-12-23','to_work','q3K2qwzbGcBt',1,3);
INSERT INTO "bookings" VALUES(100,'2026-12-23','to_home','q3K2qwzbGcBt',0,3);
INSERT INTO "bookings" VALUES(101,'2026-12-23','to_home','q3K2qwzbGcBt',1,3);
INSERT INTO "bookings" VALUES(104,'2026-12-23','to_work','m5txiEm0GaLY',0,3);
INSERT INTO "bookings" VALUES(105,'2026-12-23','to_work','m5txiEm0GaLY',1,3);
INSERT INTO "bookings" VALUES(106,'2026-12-23','to_work','m5txiEm0GaLY',2,3);
INSERT INTO "bookings" VALUES(104,'2026-12-23','to_home','m5txiEm0GaLY',0,3);
INSERT INTO "bookings" VALUES(105,'2026-12-23','to_home','m5txiEm0GaLY',1,3);
INSERT INTO "bookings" VALUES(106,'2026-12-23','to_home','m5txiEm0GaLY',2,3);
INSERT INTO "bookings" VALUES(110,'2026-12-23','to_work','PUUPc1p55yTq',0,3);
INSERT INTO "bookings" VALUES(111,'2026-12-23','to_work','PUUPc1p55yTq',1,3);
INSERT INTO "bookings" VALUES(110,'2026-12-23','to_home','PUUPc1p55yTq',0,3);
INSERT INTO "bookings" VALUES(111,'2026-12-23','to_home','PUUPc1p55yTq',1,3);
CREATE TABLE communities (
	id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	timezone TEXT NOT NULL, 
	run_time TIME NOT NULL, 
	currency TEXT NOT NULL, 
	distance_unit TEXT NOT NULL, 
	price_per_km DOUBLE NOT NULL, 
	toll_per_km DOUBLE NOT NULL, 
	group_id BIGINT, 
	CONSTRAINT pk_communities PRIMARY KEY (id), 
	CONSTRAINT uq_communities_group_id UNIQUE (group_id)
);
INSERT INTO "communities" VALUES('everyone','','UTC','19:00:00.000000','EUR','km',0.15,0.1,NULL);
INSERT INTO "communities" VALUES('7sBJcecby5Ve','Acme','UTC','19:00:00.000000','EUR','km',0.15,0.1,NULL);
INSERT INTO "communities" VALUES('VzPsu166o6eF','Birch','UTC','19:00:00.000000','EUR','km',0.15,0.1,NULL);
INSERT INTO "communities" VALUES('HLgbyKbYNIVo','Cedar','UTC','19:00:00.000000','EUR','km',0.15,0.1,NULL);
INSERT INTO "communities" VALUES('L_s7EFdYoEBV','Dale','UTC','19:00:00.000000','EUR','km',0.15,0.1,NULL);
INSERT INTO "communities" VALUES('lNzaJuF1RJWz','Elm','UTC','19:00:00.000000','EUR','km',0.15,0.1,NULL);
INSERT INTO "communities" VALUES('YTybQgSkt1Om','Fir','UTC','19:00:00.000000','EUR','km',0.15,0.1,NULL);
CREATE TABLE companions (
	id TEXT NOT NULL, 
	member_id BIGINT NOT NULL, 
	other_id BIGINT NOT NULL, 
	opinion TEXT, 
	CONSTRAINT pk_companions PRIMARY KEY (id), 
	CONSTRAINT fk_companions_member_id FOREIGN KEY(member_id) REFERENCES members (id) ON DELETE CASCADE, 
	CONSTRAINT fk_companions_other_id FOREIGN KEY(other_id) REFERENCES members (id) ON DELETE CASCADE, 
	CONSTRAINT one_view_of_each_companion UNIQUE (member_id, other_id)
);
INSERT INTO "companions" VALUES('eLs4ZnyFACEu',100,101,'fine');
INSERT INTO "companions" VALUES('nNAyiuRIoxKM',101,100,'fine');
INSERT INTO "companions" VALUES('aLUlJIGj3vwn',102,103,'fine');
INSERT INTO "companions" VALUES('FY9ngUJLoHSl',103,102,'fine');
INSERT INTO "companions" VALUES('YpOkb4jlkWTt',108,109,NULL);
INSERT INTO "companions" VALUES('0r4eeWAJWGZh',109,108,NULL);
CREATE TABLE conversations (
	member_id BIGINT NOT NULL, 
	state TEXT NOT NULL, 
	changed_at DATETIME NOT NULL, 
	CONSTRAINT pk_conversations PRIMARY KEY (member_id), 
	CONSTRAINT fk_conversations_member_id FOREIGN KEY(member_id) REFERENCES members (id) ON DELETE CASCADE
);
INSERT INTO "conversations" VALUES(103,'{"form":"holiday","question":"first","asked_at":"2026-12-22T19:10:01.175797Z","answers":{"subject":""},"notes":null}','2026-12-22 19:10:01.175797');
INSERT INTO "conversations" VALUES(100,'{"form":"to-the-car","question":"text","asked_at":"2026-12-22T19:10:01.249653Z","answers":{"subject":"wYjHJX1rbL5w"},"notes":null}','2026-12-22 19:10:01.249653');
INSERT INTO "conversations" VALUES(113,'{"form":"register","question":"role","asked_at":"2026-12-22T19:10:01.265330Z","answers":{"subject":""},"notes":null}','2026-12-22 19:10:01.265330');
INSERT INTO "conversations" VALUES(114,'{"form":"register","question":"seats","asked_at":"2026-12-22T19:10:01.294526Z","answers":{"subject":"","role":"driver"},"notes":null}','2026-12-22 19:10:01.294526');
INSERT INTO "conversations" VALUES(115,'{"form":"register","question":"home","asked_at":"2026-12-22T19:10:01.338033Z","answers":{"subject":"","role":"driver","seats":"2"},"notes":null}','2026-12-22 19:10:01.338033');
INSERT INTO "conversations" VALUES(116,'{"form":"register","question":"work","asked_at":"2026-12-22T19:10:01.387002Z","answers":{"subject":"","role":"driver","seats":"2","home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]}},"notes":null}','2026-12-22 19:10:01.387002');
INSERT INTO "conversations" VALUES(117,'{"form":"register","question":"days","asked_at":"2026-12-22T19:10:01.492374Z","answers":{"subject":"","role":"driver","seats":"2","home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]}},"notes":null}','2026-12-22 19:10:01.492374');
INSERT INTO "conversations" VALUES(118,'{"form":"register","question":"arrive","asked_at":"2026-12-22T19:10:01.647319Z","answers":{"subject":"","role":"driver","seats":"2","home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":"12345"},"notes":null}','2026-12-22 19:10:01.647319');
INSERT INTO "conversations" VALUES(119,'{"form":"register","question":"leave","asked_at":"2026-12-22T19:10:01.767274Z","answers":{"subject":"","role":"driver","seats":"2","home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":"12345","arrive":"08:00"},"notes":null}','2026-12-22 19:10:01.767274');
INSERT INTO "conversations" VALUES(120,'{"form":"register","question":"flex_minutes","asked_at":"2026-12-22T19:10:01.921168Z","answers":{"subject":"","role":"driver","seats":"2","home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":"12345","arrive":"08:00","leave":"17:00"},"notes":null}','2026-12-22 19:10:01.921168');
INSERT INTO "conversations" VALUES(121,'{"form":"register","question":"home","asked_at":"2026-12-22T19:10:01.993572Z","answers":{"subject":"","role":"passenger"},"notes":{"offered":[{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]}],"unknown":"Market"}}','2026-12-22 19:10:01.993572');
INSERT INTO "conversations" VALUES(122,'{"form":"register","question":"home","asked_at":"2026-12-22T19:10:02.058633Z","answers":{"subject":"","role":"passenger"},"notes":{"offered":[],"unknown":"Qzxwv Cottage"}}','2026-12-22 19:10:02.058633');
CREATE TABLE figures (
	community_id TEXT NOT NULL, 
	date DATE NOT NULL, 
	name TEXT NOT NULL, 
	amount BIGINT NOT NULL, 
	CONSTRAINT pk_figures PRIMARY KEY (community_id, date, name), 
	CONSTRAINT fk_figures_community_id FOREIGN KEY(community_id) REFERENCES communities (id)
);
INSERT INTO "figures" VALUES('everyone','2026-12-22','travellers',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','matched',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','no_road',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','no_seats',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','no_drivers',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','no_passengers',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','nobody',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','preferences',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','trip_home',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','times',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','too_far',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','limits',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','no_saving',0);
INSERT INTO "figures" VALUES('everyone','2026-12-22','taken',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','travellers',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','matched',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','no_road',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','no_seats',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','no_drivers',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','no_passengers',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','nobody',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','preferences',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','trip_home',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','times',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','too_far',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','limits',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','no_saving',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-22','taken',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','travellers',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','matched',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','no_road',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','no_seats',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','no_drivers',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','no_passengers',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','nobody',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','preferences',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','trip_home',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','times',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','too_far',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','limits',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','no_saving',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-22','taken',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','travellers',2);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','matched',2);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','no_road',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','no_seats',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','no_drivers',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','no_passengers',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','nobody',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','preferences',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','trip_home',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','times',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','too_far',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','limits',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','no_saving',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','taken',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','travellers',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','matched',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','no_road',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','no_seats',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','no_drivers',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','no_passengers',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','nobody',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','preferences',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','trip_home',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','times',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','too_far',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','limits',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','no_saving',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-22','taken',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','travellers',2);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','matched',2);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','no_road',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','no_seats',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','no_drivers',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','no_passengers',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','nobody',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','preferences',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','trip_home',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','times',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','too_far',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','limits',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','no_saving',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','taken',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','travellers',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','matched',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','no_road',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','no_seats',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','no_drivers',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','no_passengers',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','nobody',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','preferences',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','trip_home',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','times',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','too_far',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','limits',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','no_saving',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-22','taken',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','passengers carried',1);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-22','metres saved',14430);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','passengers carried',1);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-22','metres saved',14430);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','travellers',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','matched',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','no_road',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','no_seats',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','no_drivers',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','no_passengers',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','nobody',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','preferences',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','trip_home',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','times',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','too_far',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','limits',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','no_saving',0);
INSERT INTO "figures" VALUES('HLgbyKbYNIVo','2026-12-23','taken',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','travellers',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','matched',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','no_road',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','no_seats',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','no_drivers',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','no_passengers',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','nobody',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','preferences',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','trip_home',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','times',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','too_far',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','limits',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','no_saving',0);
INSERT INTO "figures" VALUES('everyone','2026-12-23','taken',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','travellers',2);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','matched',2);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','no_road',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','no_seats',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','no_drivers',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','no_passengers',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','nobody',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','preferences',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','trip_home',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','times',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','too_far',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','limits',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','no_saving',0);
INSERT INTO "figures" VALUES('YTybQgSkt1Om','2026-12-23','taken',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','travellers',2);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','matched',2);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','no_road',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','no_seats',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','no_drivers',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','no_passengers',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','nobody',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','preferences',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','trip_home',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','times',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','too_far',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','limits',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','no_saving',0);
INSERT INTO "figures" VALUES('L_s7EFdYoEBV','2026-12-23','taken',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','travellers',1);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','matched',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','no_road',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','no_seats',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','no_drivers',1);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','no_passengers',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','nobody',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','preferences',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','trip_home',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','times',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','too_far',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','limits',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','no_saving',0);
INSERT INTO "figures" VALUES('lNzaJuF1RJWz','2026-12-23','taken',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','travellers',2);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','matched',2);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','no_road',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','no_seats',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','no_drivers',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','no_passengers',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','nobody',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','preferences',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','trip_home',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','times',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','too_far',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','limits',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','no_saving',0);
INSERT INTO "figures" VALUES('7sBJcecby5Ve','2026-12-23','taken',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','travellers',3);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','matched',3);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','no_road',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','no_seats',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','no_drivers',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','no_passengers',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','nobody',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','preferences',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','trip_home',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','times',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','too_far',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','limits',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','no_saving',0);
INSERT INTO "figures" VALUES('VzPsu166o6eF','2026-12-23','taken',0);
CREATE TABLE inbox (
	update_id INTEGER NOT NULL, 
	received_at DATETIME NOT NULL, 
	chat_id BIGINT, 
	content TEXT, 
	CONSTRAINT pk_inbox PRIMARY KEY (update_id)
);
CREATE TABLE invitations (
	code TEXT NOT NULL, 
	community_id TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_invitations PRIMARY KEY (code), 
	CONSTRAINT fk_invitations_community_id FOREIGN KEY(community_id) REFERENCES communities (id)
);
INSERT INTO "invitations" VALUES('ixfbOtf3vsvCi','7sBJcecby5Ve','2026-12-21 12:00:01.101584');
INSERT INTO "invitations" VALUES('i6dcSMHcN6mK9','VzPsu166o6eF','2026-12-21 12:00:01.161050');
INSERT INTO "invitations" VALUES('iO-ImcofOqnCL','HLgbyKbYNIVo','2026-12-21 12:00:01.234315');
INSERT INTO "invitations" VALUES('iKd-DGvoPhGJF','L_s7EFdYoEBV','2026-12-21 12:00:01.330690');
INSERT INTO "invitations" VALUES('ijFPEh1CU74hY','lNzaJuF1RJWz','2026-12-21 12:00:01.412136');
INSERT INTO "invitations" VALUES('iIl7GFkhMJzhp','YTybQgSkt1Om','2026-12-21 12:00:01.494281');
CREATE TABLE jobs (
	"key" TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	due_at DATETIME NOT NULL, 
	payload JSON NOT NULL, 
	ticket TEXT NOT NULL, 
	failures INTEGER NOT NULL, 
	next_try_at DATETIME NOT NULL, 
	CONSTRAINT pk_jobs PRIMARY KEY ("key")
);
INSERT INTO "jobs" VALUES('purge','purge','2026-12-23 16:35:00.004438','{}','ac0cc914530b49aea8fd13770e218634',0,'2026-12-23 16:35:00.004438');
INSERT INTO "jobs" VALUES('finish:jAujWNRmpo3Z','finish','2026-12-23 17:31:16.000000','{"ride_id": "jAujWNRmpo3Z"}','ae5f26579fa94935839f2958c41786d2',0,'2026-12-23 17:31:16.000000');
INSERT INTO "jobs" VALUES('remind:jAujWNRmpo3Z:to_work','remind','2026-12-23 07:14:44.000000','{"ride_id": "jAujWNRmpo3Z", "direction": "to_work"}','39f430e3000641849c283f14497b0217',0,'2026-12-23 07:14:44.000000');
INSERT INTO "jobs" VALUES('remind:jAujWNRmpo3Z:to_home','remind','2026-12-23 16:30:00.000000','{"ride_id": "jAujWNRmpo3Z", "direction": "to_home"}','067192336bcb40598cf8fe2f02f7c59b',0,'2026-12-23 16:30:00.000000');
INSERT INTO "jobs" VALUES('evening:HLgbyKbYNIVo','evening','2026-12-23 19:00:00.000000','{"community_id": "HLgbyKbYNIVo"}','5f6e5c74bfa54e4b80f15cbc0e9c1d64',0,'2026-12-23 19:00:00.000000');
INSERT INTO "jobs" VALUES('evening:everyone','evening','2026-12-23 19:00:00.000000','{"community_id": "everyone"}','8b88cccc9d704330af947c804c410d4b',0,'2026-12-23 19:00:00.000000');
INSERT INTO "jobs" VALUES('evening:YTybQgSkt1Om','evening','2026-12-23 19:00:00.000000','{"community_id": "YTybQgSkt1Om"}','fda93a1439df4b8196ab513a97370657',0,'2026-12-23 19:00:00.000000');
INSERT INTO "jobs" VALUES('evening:L_s7EFdYoEBV','evening','2026-12-23 19:00:00.000000','{"community_id": "L_s7EFdYoEBV"}','e0177272acc7415a95e9141f7e6c7b00',0,'2026-12-23 19:00:00.000000');
INSERT INTO "jobs" VALUES('finish:q3K2qwzbGcBt','finish','2026-12-23 17:31:16.000000','{"ride_id": "q3K2qwzbGcBt"}','b58e471d9ad14d7e89f3d4e8f3d1ac23',0,'2026-12-23 17:31:16.000000');
INSERT INTO "jobs" VALUES('remind:q3K2qwzbGcBt:to_work','remind','2026-12-23 07:14:44.000000','{"ride_id": "q3K2qwzbGcBt", "direction": "to_work"}','d2f033efa1964c23b57fa2e3e55468e9',0,'2026-12-23 07:14:44.000000');
INSERT INTO "jobs" VALUES('remind:q3K2qwzbGcBt:to_home','remind','2026-12-23 16:30:00.000000','{"ride_id": "q3K2qwzbGcBt", "direction": "to_home"}','174631b46c5d471b9d1a872e5643bfcd',0,'2026-12-23 16:30:00.000000');
INSERT INTO "jobs" VALUES('evening:lNzaJuF1RJWz','evening','2026-12-23 19:00:00.000000','{"community_id": "lNzaJuF1RJWz"}','ac48b336b1424adca5600c58800dc6af',0,'2026-12-23 19:00:00.000000');
INSERT INTO "jobs" VALUES('evening:7sBJcecby5Ve','evening','2026-12-23 19:00:00.000000','{"community_id": "7sBJcecby5Ve"}','2264c761dff1479f90c27f958dce5ad1',0,'2026-12-23 19:00:00.000000');
INSERT INTO "jobs" VALUES('finish:m5txiEm0GaLY','finish','2026-12-23 17:32:16.000000','{"ride_id": "m5txiEm0GaLY"}','c1efd276fc9e47b0a9c27b0be08bcc77',0,'2026-12-23 17:32:16.000000');
INSERT INTO "jobs" VALUES('expire:BSfjflK9KG3D','expire','2026-12-22 20:01:04.828679','{"seat_id": "BSfjflK9KG3D"}','d3c5123be8644d6da25d25195dfa1f3c',0,'2026-12-22 20:01:04.828679');
INSERT INTO "jobs" VALUES('expire:ITYNeQCvPRPJ','expire','2026-12-23 07:41:44.000000','{"seat_id": "ITYNeQCvPRPJ"}','c21398fe33c6440b9ffe109336ff72f5',0,'2026-12-23 07:41:44.000000');
INSERT INTO "jobs" VALUES('evening:VzPsu166o6eF','evening','2026-12-23 19:00:00.000000','{"community_id": "VzPsu166o6eF"}','953d93790a74457dae70a352e3656f7a',0,'2026-12-23 19:00:00.000000');
INSERT INTO "jobs" VALUES('finish:PUUPc1p55yTq','finish','2026-12-23 17:31:16.000000','{"ride_id": "PUUPc1p55yTq"}','95e8e761c17d4d1389b01fd7f3a96b2b',0,'2026-12-23 17:31:16.000000');
INSERT INTO "jobs" VALUES('expire:20f9mtD76Otx','expire','2026-12-22 19:25:00.349882','{"seat_id": "20f9mtD76Otx"}','a45eaecc409943f1b32391f4101b211d',0,'2026-12-22 19:25:00.349882');
INSERT INTO "jobs" VALUES('expire:E990fqUDWYw1','expire','2026-12-22 20:10:00.893175','{"seat_id": "E990fqUDWYw1"}','9855490138e5429fbc43da43e015b306',0,'2026-12-22 20:10:00.893175');
INSERT INTO "jobs" VALUES('rematch:2gqwBvFYVqCB','rematch','2026-12-22 19:10:02.142518','{"member_id": 109, "day": "2026-12-23", "expected": true}','66bcff22c57d4f2f870d22a65e8c1e77',0,'2026-12-22 19:10:02.142518');
INSERT INTO "jobs" VALUES('review:QGRiGke1d7tb','review','2026-12-22 19:10:02.326988','{"member_id": 123}','50f919c4f121462681e98b3aaba5d584',0,'2026-12-22 19:10:02.326988');
INSERT INTO "jobs" VALUES('review:nZaONJf76lwF','review','2026-12-22 19:10:02.352027','{"member_id": 107}','6ee4b938a88643beb376245d285bdb08',0,'2026-12-22 19:10:02.352027');
INSERT INTO "jobs" VALUES('announce:kvozJaNby-Zj','announce','2026-12-22 19:10:02.410429','{"community_id": "7sBJcecby5Ve", "text": "The north gate is shut.", "after_id": 0}','573f88ea904542e999f5b8730f6b64ad',0,'2026-12-22 19:10:02.410429');
INSERT INTO "jobs" VALUES('run-now:VzPsu166o6eF','run-now','2026-12-22 19:10:02.442232','{"community_id": "VzPsu166o6eF", "admin_id": 1}','609e62a64ec649c08d32feb4f8105901',0,'2026-12-22 19:10:02.442232');
CREATE TABLE members (
	id BIGINT NOT NULL, 
	version INTEGER NOT NULL, 
	profile TEXT NOT NULL, 
	candidate BOOLEAN NOT NULL, 
	home_lat DOUBLE, 
	home_lon DOUBLE, 
	work_lat DOUBLE, 
	work_lon DOUBLE, 
	CONSTRAINT pk_members PRIMARY KEY (id)
);
INSERT INTO "members" VALUES(1,1,'{"id":1,"name":"Olga","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(100,2,'{"id":100,"name":"Dan Drover","language":"en","commute":{"role":"driver","seats":3,"home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.7064744,1.924965,54.7067856,2.0685601);
INSERT INTO "members" VALUES(101,2,'{"id":101,"name":"Mei Marsh","language":"en","commute":{"role":"passenger","seats":3,"home":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.6999173,1.9828936,54.7067856,2.0685601);
INSERT INTO "members" VALUES(102,2,'{"id":102,"name":"Gus Grant","language":"en","commute":{"role":"driver","seats":3,"home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.7064744,1.924965,54.7067856,2.0685601);
INSERT INTO "members" VALUES(103,2,'{"id":103,"name":"Ida Innes","language":"en","commute":{"role":"passenger","seats":3,"home":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.6999173,1.9828936,54.7067856,2.0685601);
INSERT INTO "members" VALUES(104,2,'{"id":104,"name":"Eve Elgar","language":"en","commute":{"role":"driver","seats":3,"home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.7064744,1.924965,54.7067856,2.0685601);
INSERT INTO "members" VALUES(105,2,'{"id":105,"name":"Tom Tanner","language":"en","commute":{"role":"passenger","seats":3,"home":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.6999173,1.9828936,54.7067856,2.0685601);
INSERT INTO "members" VALUES(106,2,'{"id":106,"name":"Ana Archer","language":"en","commute":{"role":"passenger","seats":3,"home":{"label":"Town Hall","area":"High Street","point":[54.7009588,1.9898077]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.7009588,1.9898077,54.7067856,2.0685601);
INSERT INTO "members" VALUES(107,3,'{"id":107,"name":"Wyn Watts","language":"en","commute":{"role":"passenger","seats":3,"home":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":30,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":3}',1,54.6999173,1.9828936,54.7067856,2.0685601);
INSERT INTO "members" VALUES(108,2,'{"id":108,"name":"Hal Hobbs","language":"en","commute":{"role":"driver","seats":3,"home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.7064744,1.924965,54.7067856,2.0685601);
INSERT INTO "members" VALUES(109,2,'{"id":109,"name":"Joy Jones","language":"en","commute":{"role":"passenger","seats":3,"home":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.6999173,1.9828936,54.7067856,2.0685601);
INSERT INTO "members" VALUES(110,2,'{"id":110,"name":"Cal Cole","language":"en","commute":{"role":"driver","seats":3,"home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.7064744,1.924965,54.7067856,2.0685601);
INSERT INTO "members" VALUES(111,2,'{"id":111,"name":"Lia Lowe","language":"en","commute":{"role":"passenger","seats":3,"home":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.6999173,1.9828936,54.7067856,2.0685601);
INSERT INTO "members" VALUES(112,2,'{"id":112,"name":"Kit Kerr","language":"en","commute":{"role":"driver","seats":3,"home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.7064744,1.924965,54.7067856,2.0685601);
INSERT INTO "members" VALUES(113,1,'{"id":113,"name":"New0","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(114,1,'{"id":114,"name":"New1","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(115,1,'{"id":115,"name":"New2","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(116,1,'{"id":116,"name":"New3","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(117,1,'{"id":117,"name":"New4","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(118,1,'{"id":118,"name":"New5","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(119,1,'{"id":119,"name":"New6","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(120,1,'{"id":120,"name":"New7","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(121,1,'{"id":121,"name":"Unsure","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(122,1,'{"id":122,"name":"Unknown","language":"en","commute":null,"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":1}',0,NULL,NULL,NULL,NULL);
INSERT INTO "members" VALUES(123,2,'{"id":123,"name":"Vic Vane","language":"en","commute":{"role":"driver","seats":3,"home":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"work":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"days":[0,1,2,3,4],"hours":{"arrive":"08:00:00","leave":"17:00:00"},"flex_minutes":20,"weekday_hours":{},"fortnight_from":null,"changes":[]},"preferences":{"gender":null,"same_gender":false,"age":null,"age_range":null,"habits":[],"avoids":[],"max_metres":null,"max_extra_minutes":null,"avoid_tolls":false,"corridor":null,"quiet_hours":["22:00:00","07:00:00"]},"phone":null,"email":null,"paused":false,"suspended":false,"unreachable":false,"version":2}',1,54.7064744,1.924965,54.7067856,2.0685601);
CREATE TABLE memberships (
	member_id BIGINT NOT NULL, 
	community_id TEXT NOT NULL, 
	joined_at DATETIME NOT NULL, 
	CONSTRAINT pk_memberships PRIMARY KEY (member_id, community_id), 
	CONSTRAINT fk_memberships_community_id FOREIGN KEY(community_id) REFERENCES communities (id), 
	CONSTRAINT fk_memberships_member_id FOREIGN KEY(member_id) REFERENCES members (id) ON DELETE CASCADE
);
INSERT INTO "memberships" VALUES(100,'7sBJcecby5Ve','2026-12-21 12:00:01.532008');
INSERT INTO "memberships" VALUES(101,'7sBJcecby5Ve','2026-12-21 12:00:02.208212');
INSERT INTO "memberships" VALUES(102,'L_s7EFdYoEBV','2026-12-21 12:00:03.242637');
INSERT INTO "memberships" VALUES(103,'L_s7EFdYoEBV','2026-12-21 12:00:03.610131');
INSERT INTO "memberships" VALUES(104,'VzPsu166o6eF','2026-12-22 18:00:00.492715');
INSERT INTO "memberships" VALUES(105,'VzPsu166o6eF','2026-12-22 18:00:00.861137');
INSERT INTO "memberships" VALUES(106,'VzPsu166o6eF','2026-12-22 18:00:01.264362');
INSERT INTO "memberships" VALUES(107,'lNzaJuF1RJWz','2026-12-22 18:00:01.663998');
INSERT INTO "memberships" VALUES(108,'YTybQgSkt1Om','2026-12-22 18:00:02.138544');
INSERT INTO "memberships" VALUES(109,'YTybQgSkt1Om','2026-12-22 18:00:02.455964');
INSERT INTO "memberships" VALUES(110,'HLgbyKbYNIVo','2026-12-22 19:10:00.005803');
INSERT INTO "memberships" VALUES(111,'HLgbyKbYNIVo','2026-12-22 19:10:00.186697');
INSERT INTO "memberships" VALUES(112,'YTybQgSkt1Om','2026-12-22 19:10:00.353671');
INSERT INTO "memberships" VALUES(113,'everyone','2026-12-22 19:10:01.265330');
INSERT INTO "memberships" VALUES(114,'everyone','2026-12-22 19:10:01.279783');
INSERT INTO "memberships" VALUES(115,'everyone','2026-12-22 19:10:01.305198');
INSERT INTO "memberships" VALUES(116,'everyone','2026-12-22 19:10:01.348594');
INSERT INTO "memberships" VALUES(117,'everyone','2026-12-22 19:10:01.424008');
INSERT INTO "memberships" VALUES(118,'everyone','2026-12-22 19:10:01.540797');
INSERT INTO "memberships" VALUES(119,'everyone','2026-12-22 19:10:01.658037');
INSERT INTO "memberships" VALUES(120,'everyone','2026-12-22 19:10:01.778039');
INSERT INTO "memberships" VALUES(121,'everyone','2026-12-22 19:10:01.957624');
INSERT INTO "memberships" VALUES(122,'everyone','2026-12-22 19:10:02.034785');
INSERT INTO "memberships" VALUES(123,'lNzaJuF1RJWz','2026-12-22 19:10:02.165685');
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	chat_id BIGINT NOT NULL, 
	content TEXT NOT NULL, 
	bulk BOOLEAN NOT NULL, 
	due_at DATETIME NOT NULL, 
	stale_at DATETIME, 
	topic TEXT, 
	starts_job TEXT, 
	starts_seconds INTEGER, 
	attachment BLOB
);
INSERT INTO "outbox" VALUES(208,106,'{"buttons": [[{"label": "Accept", "data": "accept:ITYNeQCvPRPJ:0", "url": null}, {"label": "Decline", "data": "decline:ITYNeQCvPRPJ:0", "url": null}]], "text": "<b>Tomorrow, Wed 23 Dec: a seat in Eve\u2019s car.</b>\n\n<b>Trip to work</b>\n07:51  Pickup at Town Hall\n08:00  Drop-off at Larkhill Science Park\nYou are pickup 2 of 2.\n\n<b>Trip home</b>\n17:00  Pickup at Larkhill Science Park\n17:08  Drop-off at Town Hall\nYou are drop-off 1 of 2.\n\nAlso in the car: Tom.\nYour share is \u20ac0.61. Driving alone would cost \u20ac1.56.\n\nPlease answer within 1 hr, or the seat goes to someone else.", "document": null, "prompt": null, "close_prompt": false}',1,'2026-12-22 19:01:04.755829','2026-12-23 07:43:44.000000','seat:ITYNeQCvPRPJ','expire:ITYNeQCvPRPJ',3600,NULL);
CREATE TABLE refusals (
	driver_id BIGINT NOT NULL, 
	date DATE NOT NULL, 
	passenger_id BIGINT NOT NULL, 
	CONSTRAINT pk_refusals PRIMARY KEY (driver_id, date, passenger_id), 
	CONSTRAINT fk_refusals_driver_id FOREIGN KEY(driver_id) REFERENCES members (id) ON DELETE CASCADE, 
	CONSTRAINT fk_refusals_passenger_id FOREIGN KEY(passenger_id) REFERENCES members (id) ON DELETE CASCADE
);
INSERT INTO "refusals" VALUES(108,'2026-12-23',109);
CREATE TABLE reports (
	id TEXT NOT NULL, 
	reporter_id BIGINT NOT NULL, 
	about_id BIGINT NOT NULL, 
	text TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_reports PRIMARY KEY (id), 
	CONSTRAINT fk_reports_about_id FOREIGN KEY(about_id) REFERENCES members (id) ON DELETE CASCADE, 
	CONSTRAINT fk_reports_reporter_id FOREIGN KEY(reporter_id) REFERENCES members (id) ON DELETE CASCADE
);
CREATE TABLE rides (
	id TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	community_id TEXT NOT NULL, 
	date DATE NOT NULL, 
	driver_id BIGINT NOT NULL, 
	capacity INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	standing BOOLEAN NOT NULL, 
	currency TEXT NOT NULL, 
	trips TEXT NOT NULL, 
	CONSTRAINT pk_rides PRIMARY KEY (id), 
	CONSTRAINT fk_rides_community_id FOREIGN KEY(community_id) REFERENCES communities (id), 
	CONSTRAINT fk_rides_driver_id FOREIGN KEY(driver_id) REFERENCES members (id) ON DELETE CASCADE, 
	CONSTRAINT what_bookings_copy UNIQUE (id, date, capacity)
);
INSERT INTO "rides" VALUES('uitTKCRyFaJg',4,'7sBJcecby5Ve','2026-12-22',100,3,'done',0,'EUR','[{"direction":"to_work","visits":[{"member_id":100,"origin":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-22T07:44:44Z","gets_out":"2026-12-22T08:00:00Z","order":[0,3],"alone":{"metres":9516,"seconds":856,"cents":143},"late_minutes":0},{"member_id":101,"origin":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-22T07:50:31Z","gets_out":"2026-12-22T08:00:00Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}},{"direction":"to_home","visits":[{"member_id":100,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"gets_in":"2026-12-22T17:00:00Z","gets_out":"2026-12-22T17:16:16Z","order":[0,3],"alone":{"metres":12626,"seconds":830,"cents":264},"late_minutes":0},{"member_id":101,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"gets_in":"2026-12-22T17:00:00Z","gets_out":"2026-12-22T17:09:29Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}}]');
INSERT INTO "rides" VALUES('BVK7EopD1JMc',4,'L_s7EFdYoEBV','2026-12-22',102,3,'done',0,'EUR','[{"direction":"to_work","visits":[{"member_id":102,"origin":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-22T07:44:44Z","gets_out":"2026-12-22T08:00:00Z","order":[0,3],"alone":{"metres":9516,"seconds":856,"cents":143},"late_minutes":0},{"member_id":103,"origin":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-22T07:50:31Z","gets_out":"2026-12-22T08:00:00Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}},{"direction":"to_home","visits":[{"member_id":102,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"gets_in":"2026-12-22T17:00:00Z","gets_out":"2026-12-22T17:16:16Z","order":[0,3],"alone":{"metres":12626,"seconds":830,"cents":264},"late_minutes":0},{"member_id":103,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"gets_in":"2026-12-22T17:00:00Z","gets_out":"2026-12-22T17:09:29Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}}]');
INSERT INTO "rides" VALUES('jAujWNRmpo3Z',3,'L_s7EFdYoEBV','2026-12-23',102,3,'confirmed',0,'EUR','[{"direction":"to_work","visits":[{"member_id":102,"origin":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-23T07:44:44Z","gets_out":"2026-12-23T08:00:00Z","order":[0,3],"alone":{"metres":9516,"seconds":856,"cents":143},"late_minutes":0},{"member_id":103,"origin":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-23T07:50:31Z","gets_out":"2026-12-23T08:00:00Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}},{"direction":"to_home","visits":[{"member_id":102,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"gets_in":"2026-12-23T17:00:00Z","gets_out":"2026-12-23T17:16:16Z","order":[0,3],"alone":{"metres":12626,"seconds":830,"cents":264},"late_minutes":0},{"member_id":103,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"gets_in":"2026-12-23T17:00:00Z","gets_out":"2026-12-23T17:09:29Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}}]');
INSERT INTO "rides" VALUES('ZPufvShXbizu',4,'YTybQgSkt1Om','2026-12-23',108,3,'cancelled',0,'EUR','[]');
INSERT INTO "rides" VALUES('q3K2qwzbGcBt',1,'7sBJcecby5Ve','2026-12-23',100,3,'confirmed',1,'EUR','[{"direction":"to_work","visits":[{"member_id":100,"origin":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-23T07:44:44Z","gets_out":"2026-12-23T08:00:00Z","order":[0,3],"alone":{"metres":9516,"seconds":856,"cents":143},"late_minutes":0},{"member_id":101,"origin":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-23T07:50:31Z","gets_out":"2026-12-23T08:00:00Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}},{"direction":"to_home","visits":[{"member_id":100,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"gets_in":"2026-12-23T17:00:00Z","gets_out":"2026-12-23T17:16:16Z","order":[0,3],"alone":{"metres":12626,"seconds":830,"cents":264},"late_minutes":0},{"member_id":101,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"gets_in":"2026-12-23T17:00:00Z","gets_out":"2026-12-23T17:09:29Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}}]');
INSERT INTO "rides" VALUES('m5txiEm0GaLY',2,'VzPsu166o6eF','2026-12-23',104,3,'proposed',0,'EUR','[{"direction":"to_work","visits":[{"member_id":104,"origin":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-23T07:43:44Z","gets_out":"2026-12-23T08:00:00Z","order":[0,5],"alone":{"metres":9516,"seconds":856,"cents":143},"late_minutes":0},{"member_id":105,"origin":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-23T07:49:31Z","gets_out":"2026-12-23T08:00:00Z","order":[1,3],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0},{"member_id":106,"origin":{"label":"Town Hall","area":"High Street","point":[54.7009588,1.9898077]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-23T07:51:12Z","gets_out":"2026-12-23T08:00:00Z","order":[2,4],"alone":{"metres":5196,"seconds":468,"cents":78},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}},{"direction":"to_home","visits":[{"member_id":104,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"gets_in":"2026-12-23T17:00:00Z","gets_out":"2026-12-23T17:17:16Z","order":[0,5],"alone":{"metres":12626,"seconds":830,"cents":264},"late_minutes":0},{"member_id":105,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"gets_in":"2026-12-23T17:00:00Z","gets_out":"2026-12-23T17:10:29Z","order":[1,4],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0},{"member_id":106,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Town Hall","area":"High Street","point":[54.7009588,1.9898077]},"gets_in":"2026-12-23T17:00:00Z","gets_out":"2026-12-23T17:08:48Z","order":[2,3],"alone":{"metres":5196,"seconds":468,"cents":78},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}}]');
INSERT INTO "rides" VALUES('PUUPc1p55yTq',2,'HLgbyKbYNIVo','2026-12-23',110,3,'proposed',0,'EUR','[{"direction":"to_work","visits":[{"member_id":110,"origin":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-23T07:44:44Z","gets_out":"2026-12-23T08:00:00Z","order":[0,3],"alone":{"metres":9516,"seconds":856,"cents":143},"late_minutes":0},{"member_id":111,"origin":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"destination":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"gets_in":"2026-12-23T07:50:31Z","gets_out":"2026-12-23T08:00:00Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}},{"direction":"to_home","visits":[{"member_id":110,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Westfield Park and Ride","area":"Western Avenue","point":[54.7064744,1.924965]},"gets_in":"2026-12-23T17:00:00Z","gets_out":"2026-12-23T17:16:16Z","order":[0,3],"alone":{"metres":12626,"seconds":830,"cents":264},"late_minutes":0},{"member_id":111,"origin":{"label":"Larkhill Science Park","area":"Larkhill Road","point":[54.7067856,2.0685601]},"destination":{"label":"Market Square","area":"High Street","point":[54.6999173,1.9828936]},"gets_in":"2026-12-23T17:00:00Z","gets_out":"2026-12-23T17:09:29Z","order":[1,2],"alone":{"metres":5660,"seconds":509,"cents":85},"late_minutes":0}],"drive":{"metres":9516,"seconds":856,"cents":143}}]');
CREATE TABLE seats (
	id TEXT NOT NULL, 
	ride_id TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	member_id BIGINT NOT NULL, 
	state TEXT NOT NULL, 
	directions TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	CONSTRAINT pk_seats PRIMARY KEY (id), 
	CONSTRAINT fk_seats_member_id FOREIGN KEY(member_id) REFERENCES members (id) ON DELETE CASCADE, 
	CONSTRAINT fk_seats_ride_id FOREIGN KEY(ride_id) REFERENCES rides (id) ON DELETE CASCADE
);
INSERT INTO "seats" VALUES('zWnHBjBvgDdY','uitTKCRyFaJg',0,100,'accepted','to_home to_work',0);
INSERT INTO "seats" VALUES('FYID2KSqFXY7','uitTKCRyFaJg',1,101,'accepted','to_home to_work',0);
INSERT INTO "seats" VALUES('H8mMUgkSXW2w','BVK7EopD1JMc',0,102,'accepted','to_home to_work',0);
INSERT INTO "seats" VALUES('thce75o96BrR','BVK7EopD1JMc',1,103,'accepted','to_home to_work',0);
INSERT INTO "seats" VALUES('DdaemjIj_Zap','jAujWNRmpo3Z',0,102,'accepted','to_home to_work',0);
INSERT INTO "seats" VALUES('Ch8O-EBmeGcE','jAujWNRmpo3Z',1,103,'accepted','to_home to_work',0);
INSERT INTO "seats" VALUES('wYjHJX1rbL5w','q3K2qwzbGcBt',0,100,'accepted','to_home to_work',0);
INSERT INTO "seats" VALUES('Jr_QqaUnSUvK','q3K2qwzbGcBt',1,101,'accepted','to_home to_work',0);
INSERT INTO "seats" VALUES('qqEfV1Au4ya_','m5txiEm0GaLY',0,104,'accepted','to_home to_work',0);
INSERT INTO "seats" VALUES('BSfjflK9KG3D','m5txiEm0GaLY',1,105,'offered','to_home to_work',0);
INSERT INTO "seats" VALUES('ITYNeQCvPRPJ','m5txiEm0GaLY',2,106,'offered','to_home to_work',0);
INSERT INTO "seats" VALUES('E990fqUDWYw1','PUUPc1p55yTq',0,110,'offered','to_home to_work',0);
INSERT INTO "seats" VALUES('20f9mtD76Otx','PUUPc1p55yTq',1,111,'offered','to_home to_work',0);
INSERT INTO "seats" VALUES('bVL3JxB34fzG','ZPufvShXbizu',0,108,'declined','to_home to_work',0);
INSERT INTO "seats" VALUES('2glgUcZ-G5lX','ZPufvShXbizu',1,109,'withdrawn','to_home to_work',0);
CREATE TABLE sit_outs (
	member_id BIGINT NOT NULL, 
	date DATE NOT NULL, 
	direction TEXT NOT NULL, 
	CONSTRAINT pk_sit_outs PRIMARY KEY (member_id, date, direction), 
	CONSTRAINT fk_sit_outs_member_id FOREIGN KEY(member_id) REFERENCES members (id) ON DELETE CASCADE
);
INSERT INTO "sit_outs" VALUES(108,'2026-12-23','to_work');
INSERT INTO "sit_outs" VALUES(108,'2026-12-23','to_home');
CREATE TABLE standing_seats (
	passenger_id BIGINT NOT NULL, 
	driver_id BIGINT NOT NULL, 
	driver_keeps BOOLEAN NOT NULL, 
	passenger_keeps BOOLEAN NOT NULL, 
	CONSTRAINT pk_standing_seats PRIMARY KEY (passenger_id, driver_id), 
	CONSTRAINT fk_standing_seats_driver_id FOREIGN KEY(driver_id) REFERENCES members (id) ON DELETE CASCADE, 
	CONSTRAINT fk_standing_seats_passenger_id FOREIGN KEY(passenger_id) REFERENCES members (id) ON DELETE CASCADE
);
INSERT INTO "standing_seats" VALUES(101,100,1,1);
INSERT INTO "standing_seats" VALUES(103,102,1,0);
CREATE TABLE tallies (
	member_id BIGINT NOT NULL, 
	currency TEXT NOT NULL, 
	days_driven BIGINT NOT NULL, 
	days_ridden BIGINT NOT NULL, 
	metres BIGINT NOT NULL, 
	saved_metres BIGINT NOT NULL, 
	saved_cents BIGINT NOT NULL, 
	CONSTRAINT pk_tallies PRIMARY KEY (member_id, currency), 
	CONSTRAINT fk_tallies_member_id FOREIGN KEY(member_id) REFERENCES members (id) ON DELETE CASCADE
);
INSERT INTO "tallies" VALUES(100,'EUR',1,0,22142,9548,205);
INSERT INTO "tallies" VALUES(101,'EUR',0,1,11320,4882,86);
INSERT INTO "tallies" VALUES(102,'EUR',1,0,22142,9548,205);
INSERT INTO "tallies" VALUES(103,'EUR',0,1,11320,4882,86);
CREATE TABLE waiting (
	member_id BIGINT NOT NULL, 
	date DATE NOT NULL, 
	cause TEXT NOT NULL, 
	since DATETIME NOT NULL, 
	without_car BOOLEAN NOT NULL, 
	CONSTRAINT pk_waiting PRIMARY KEY (member_id, date), 
	CONSTRAINT fk_waiting_member_id FOREIGN KEY(member_id) REFERENCES members (id) ON DELETE CASCADE
);
INSERT INTO "waiting" VALUES(107,'2026-12-23','no_drivers','2026-12-22 18:00:02.072692',1);
INSERT INTO "waiting" VALUES(109,'2026-12-23','taken','2026-12-22 19:10:02.142518',1);
CREATE INDEX ix_inbox_received_at ON inbox (received_at);
CREATE INDEX ix_inbox_waiting ON inbox (chat_id, update_id) WHERE chat_id IS NOT NULL;
CREATE INDEX ix_outbox_turn ON outbox (bulk, due_at);
CREATE INDEX ix_outbox_chat ON outbox (chat_id, id);
CREATE INDEX ix_outbox_topic ON outbox (topic) WHERE topic IS NOT NULL;
CREATE INDEX ix_jobs_next_try_at ON jobs (next_try_at);
CREATE INDEX ix_aliases_owner_id ON aliases (owner_id);
CREATE INDEX ix_aliases_state ON aliases (state);
CREATE INDEX ix_balances_second_id ON balances (second_id);
CREATE INDEX ix_companions_other_id ON companions (other_id);
CREATE INDEX ix_figures_community_id ON figures (community_id);
CREATE INDEX ix_invitations_community_id ON invitations (community_id);
CREATE INDEX ix_memberships_community_id ON memberships (community_id);
CREATE INDEX ix_refusals_passenger_id ON refusals (passenger_id);
CREATE INDEX ix_reports_about_id ON reports (about_id);
CREATE INDEX ix_reports_reporter_id ON reports (reporter_id);
CREATE INDEX ix_rides_community_id ON rides (community_id);
CREATE INDEX ix_rides_date ON rides (date);
CREATE INDEX ix_rides_driver_id ON rides (driver_id);
CREATE INDEX ix_standing_seats_driver_id ON standing_seats (driver_id);
CREATE INDEX ix_waiting_date ON waiting (date);
CREATE INDEX ix_seats_member_id ON seats (member_id);
CREATE INDEX ix_seats_ride_id ON seats (ride_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('outbox',381);
COMMIT;
